get_plan:
replan:
request:
  fields:
    device_id: &load
      required: true
      selector:
        device:
          integration: slotwise
          entity:
            - integration: slotwise
              domain: button
    ready_by:
      required: true
      example: "07:00"
      selector:
        datetime:
    not_before:
      example: "22:00"
      selector:
        datetime:
    duration:
      selector:
        duration:
          enable_second: false
    energy_kwh:
      selector:
        number:
          min: 0.1
          max: 1000
          step: 0.1
          mode: box
          unit_of_measurement: kWh
    target_level:
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
override:
  fields:
    device_id: *load
    state:
      required: true
      selector:
        select:
          options: ["on", "off"]
          translation_key: override_state
    duration:
      required: true
      selector:
        duration:
          enable_second: false
pause:
  fields:
    device_id: *load
    until:
      required: true
      example: "18:00"
      selector:
        datetime:
stop:
  fields:
    device_id: *load
skip:
  fields:
    device_id: *load
cancel:
  fields:
    device_id: *load
replay:
  fields:
    days:
      default: 365
      selector:
        number:
          min: 1
          max: 366
          mode: box
    price: &price
      selector:
        number:
          step: any
          mode: box
    price_entity:
      selector:
        entity:
          domain: sensor
    surcharge: *price
    tax_pct:
      selector:
        number:
          min: 0
          max: 100
          step: any
          mode: box
          unit_of_measurement: "%"
    export_price: *price
    battery_kwh:
      selector:
        number:
          min: 0
          max: 1000
          step: 0.1
          mode: box
          unit_of_measurement: kWh
    battery_kw:
      selector:
        number:
          min: 0.1
          max: 1000
          step: 0.1
          mode: box
          unit_of_measurement: kW
