"""Which satellite fails next.

A plane fails at S times the mean rate of its working satellites, so vacant slots do not lower its rate, as the model
assumes. Only a plane with nothing at work cannot fail.
"""

from oosmaint.simulate.world import World, step


@step
def _wear_at_work(world: World, plane: int) -> float:
    total = 0.0
    for services in range(len(world.wear)):
        total += world.working[plane, services] * world.wear[services]
    return total


@step
def total_rate(world: World) -> float:
    """Failures a year in the whole constellation."""
    return world.hazard[1]


@step
def set_rate(world: World, plane: int) -> None:
    system, tree = world.system, world.hazard
    at_work = system.slots - world.planes[plane].vacant
    node = len(tree) // 2 + plane
    tree[node] = system.failure_rate * system.slots * (_wear_at_work(world, plane) / max(at_work, 1))
    while node > 1:
        node >>= 1
        tree[node] = tree[2 * node] + tree[2 * node + 1]


@step
def refresh_rate(world: World, plane: int) -> None:
    """Follow a change in a plane's working satellites."""
    if world.system.wear_factor != 1 or world.state.vacant >= world.system.slots or _has_stopped(world, plane):
        set_rate(world, plane)


@step
def _has_stopped(world: World, plane: int) -> bool:
    return world.hazard[len(world.hazard) // 2 + plane] == 0


@step
def pick_plane(world: World, uniform: float) -> int:
    """A plane, with a chance in proportion to its rate."""
    system, tree = world.system, world.hazard
    if system.wear_factor == 1 and world.state.vacant < system.slots:
        return int(uniform * system.planes)  # all rates are equal
    left_over, node, leaves = uniform * tree[1], 1, len(tree) // 2
    while node < leaves:
        node *= 2
        # Rounding must not lead into a branch whose rate is zero.
        goes_right = (left_over >= tree[node]) & (tree[node + 1] > 0)
        left_over -= goes_right * tree[node]
        node += goes_right
    return node - leaves


@step
def pick_satellite(world: World, plane: int, uniform: float) -> int:
    """The services had by one of a plane's working satellites, picked in proportion to its rate."""
    target = uniform * _wear_at_work(world, plane)
    services, passed = 0, 0.0
    for fewer in range(world.system.max_services):
        passed += world.working[plane, fewer] * world.wear[fewer]
        services += passed <= target
    return services
