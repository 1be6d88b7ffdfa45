blueprint:
  name: "Slotwise: ask on my phone before running"
  description: >-
    Asks shortly before a load's planned start. "Not now" holds the load off for a while,
    and Slotwise plans it again after that.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    next_start:
      name: Load
      description: Its Next start sensor.
      selector:
        entity:
          filter:
            integration: slotwise
            domain: sensor
            device_class: timestamp
    notify:
      name: Notification action
      description: That of the companion app, such as notify.mobile_app_my_phone.
      selector:
        text:
    minutes_ahead:
      name: Ask this long before
      default: 15
      selector:
        number: { min: 2, max: 240, unit_of_measurement: min, mode: box }
    hold:
      name: Hold it off for
      default: { hours: 2 }
      selector:
        duration:
    run_unanswered:
      name: Run if nobody answers
      default: true
      selector:
        boolean:

# The plan may move while a question is open; that is no reason to ask twice.
mode: single
max_exceeded: silent
trigger_variables:
  sensor: !input next_start
  minutes_ahead: !input minutes_ahead
variables:
  run_unanswered: !input run_unanswered
triggers:
  - trigger: template
    value_template: >-
      {{ 60 < as_timestamp(states(sensor), 0) - now().timestamp() <= minutes_ahead * 60 }}
actions:
  - variables:
      start: "{{ as_timestamp(states(sensor)) }}"
      allow: "SLOTWISE_RUN_{{ context.id }}"
      refuse: "SLOTWISE_HOLD_{{ context.id }}"
  - action: !input notify
    # A phone that cannot be reached is one that does not answer.
    continue_on_error: true
    data:
      title: "Run {{ device_name(sensor) }}?"
      message: "It is planned for {{ start | timestamp_custom('%H:%M') }}."
      data:
        tag: "{{ sensor }}"
        actions:
          - { action: "{{ allow }}", title: Run }
          - { action: "{{ refuse }}", title: Not now }
  - wait_for_trigger:
      - trigger: event
        event_type: mobile_app_notification_action
        event_data: { action: "{{ allow }}" }
        id: run
      - trigger: event
        event_type: mobile_app_notification_action
        event_data: { action: "{{ refuse }}" }
        id: hold
    timeout:
      seconds: "{{ [start - now().timestamp() - 45, 1] | max | int }}"
  - if: "{{ wait.trigger.id == 'hold' if wait.trigger else not run_unanswered }}"
    then:
      - action: slotwise.override
        data:
          device_id: "{{ device_id(sensor) }}"
          state: "off"
          duration: !input hold
