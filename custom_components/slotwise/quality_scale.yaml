# The project's own assessment. Home Assistant rates every custom integration as "custom".
rules:
  # Bronze
  action-setup: done
  appropriate-polling:
    status: done
    comment: >-
      No entity polls. Sources are read for each plan, and an action that goes to the network
      is called once for each market day.
  brands:
    status: done
    comment: The icon is in brand/, where Home Assistant looks for a custom integration's.
  common-modules: done
  config-flow: done
  config-flow-test-coverage: done
  dependency-transparency:
    status: done
    comment: PuLP, highspy and NumPy are open source, on PyPI, and built by public GitHub workflows.
  docs-actions: done
  docs-conditions:
    status: exempt
    comment: Slotwise has no conditions of its own.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers:
    status: exempt
    comment: Slotwise has no triggers of its own; automations use its entities.
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure:
    status: done
    comment: The site's form reads each source, and shows what it found before saving.
  test-before-setup:
    status: exempt
    comment: >-
      There is no connection to test. Slotwise has to load and keep deadlines while a source
      is away, and raises a repair issue for it.
  unique-config-entry: done

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters:
    status: exempt
    comment: There is no options flow; settings are changed by reconfiguring.
  docs-installation-parameters: done
  entity-unavailable:
    status: exempt
    comment: >-
      Entities show the plan, not a device's data, and have to stay usable while a device is
      away. The load's status is then fault, and a value that cannot be known is unknown.
  integration-owner:
    status: todo
    comment: codeowners is empty until the repository has a public address.
  log-when-unavailable:
    status: done
    comment: The loss and the return of a source or a load are each logged once.
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: Slotwise holds no credentials.
  test-coverage:
    status: done
    comment: Every module has at least 95% of its lines covered; `scripts/test --cov` shows it.

  # Gold
  devices: done
  diagnostics: done
  discovery:
    status: exempt
    comment: There is nothing on the network to discover; the forms offer existing entities.
  discovery-update-info:
    status: exempt
    comment: Slotwise keeps no network addresses.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: done
    comment: A new load gets its device and entities without a reload.
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default:
    status: exempt
    comment: No entity is noisy, and each is only made for the loads that it fits.
  entity-translations: done
  exception-translations: done
  icon-translations:
    status: done
    comment: Entities with a device class keep that class's icon.
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: done
    comment: A load's device is removed with its subentry.

  # Platinum
  async-dependency:
    status: exempt
    comment: The requirements do no I/O. They compute, in the executor.
  inject-websession:
    status: exempt
    comment: Slotwise makes no HTTP requests.
  strict-typing:
    status: done
    comment: scripts/lint runs mypy in strict mode.
