"""On how many phases a car draws."""

from ...helpers.wiring import ALL_PHASES, Wiring
from ...learning.intake import VOLTAGE_SHARE, Intake
from .settings import EvSettings

# No car takes more than this on one of three phases.
MOST_ONE_PHASE_AMPS = 32


def phases_drawn(settings: EvSettings, wiring: Wiring, intake: Intake) -> int:
    """Return the phases that the car uses of all that the charger has.

    In doubt it is the fewest that can carry its power, which asks the most of a fuse.
    """
    if settings.phases_on(wiring) == 1:
        return 1
    one_phase_kw = wiring.kw_per_amp(1) * (1 + VOLTAGE_SHARE)
    # Nobody is asked for the supply of a charger that is only switched.
    supply_known = settings.has_current or settings.phase == ALL_PHASES
    if not supply_known and settings.power_kw <= MOST_ONE_PHASE_AMPS * one_phase_kw:
        return 1
    amps = settings.power_kw / wiring.kw_per_amp(3)
    if intake.taken_kw(settings.power_kw) <= min(amps, MOST_ONE_PHASE_AMPS) * one_phase_kw:
        return 1
    return 2 if round(3 * intake.share) == 2 else 3
