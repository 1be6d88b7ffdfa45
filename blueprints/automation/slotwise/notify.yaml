blueprint:
  name: "Slotwise: tell me when it starts, finishes or will be late"
  description: Sends a notification with the reason.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    loads:
      name: Loads
      description: The Activity entity of each load.
      selector:
        entity:
          multiple: true
          filter:
            integration: slotwise
            domain: event
    moments:
      name: Tell me when it
      default: [started, finished, at_risk]
      selector:
        select:
          multiple: true
          options:
            - { value: started, label: Starts }
            - { value: finished, label: Finishes }
            - { value: at_risk, label: Will be late or fall short }
            - { value: fault, label: Has a fault }
    notify:
      name: Notification action
      description: Such as notify.mobile_app_my_phone.
      default: notify.persistent_notification
      selector:
        text:

mode: queued
max: 50
variables:
  moments: !input moments
triggers:
  # Two events can share a timestamp, so changes of the attributes count too.
  - trigger: state
    entity_id: !input loads
conditions:
  # After a restart the entity comes back with its last event, which is no news.
  - >-
    {{ trigger.from_state is not none and trigger.to_state is not none
       and trigger.from_state.state != 'unavailable'
       and trigger.to_state.attributes.get('event_type') in moments
       and (trigger.from_state.state != trigger.to_state.state
            or trigger.from_state.attributes.get('event_type')
               != trigger.to_state.attributes.event_type) }}
actions:
  - action: !input notify
    data:
      title: >-
        {{ device_name(trigger.entity_id) }}
        {{ {'started': 'has started', 'finished': 'has finished', 'at_risk': 'is at risk',
            'fault': 'has a fault'}[trigger.to_state.attributes.event_type] }}
      message: "{{ trigger.to_state.attributes.explanation }}"
