"""Plan a load that has not been saved, beside the others, and touch nothing."""

from dataclasses import replace

from homeassistant.config_entries import ConfigSubentry
from homeassistant.util import dt as dt_util

from ..active_plan import ActivePlan, LoadSchedule
from ..helpers.serialize import encode
from ..loads import make_controller
from ..loads.controller import Controller
from ..planner import Previous
from .load_manager import LoadManager
from .problem_builder import make_circuits, make_plan, without_lost_leaders


async def async_preview(
    home: LoadManager, last: ActivePlan, subentry: ConfigSubentry
) -> Controller:
    """Return the load with its first plan, if it has work. A machine is taken to be loaded."""
    load = make_controller(home, subentry, {})
    now = dt_util.utcnow()
    load.observe(now)
    if "loaded" in load.entity_keys:
        load.set_loaded(True, now)
    await load.async_prepare(now)
    if load.outdated:
        load = make_controller(home, subentry, encode(load.progress))
        load.observe(now)
        await load.async_prepare(now)
    need = None if load.cannot_plan else load.need(last.timeline, last.problem.site)
    if need is None:
        return load
    others_kw = {key: item.schedule.power_kw.tolist() for key, item in last.plan.loads.items()}
    others = [(other, item) for item in last.problem.loads if (other := home.controller(item.id))]
    loads = [*others, (load, need)]
    problem = replace(
        last.problem,
        loads=without_lost_leaders([item for _, item in loads]),
        circuits=make_circuits(home.limits, last.timeline, last.inputs, last.problem.site, loads),
        previous=Previous(others_kw, routine=True) if others_kw else None,
    )
    plan = await home.hass.async_add_executor_job(make_plan, problem, last.timeline.slot)
    active_plan = ActivePlan(last.timeline, last.inputs, problem, plan)
    load.schedule = LoadSchedule(active_plan, plan.loads.get(load.id), need)
    return load
