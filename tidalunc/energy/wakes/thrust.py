"""A rotor's thrust coefficient at its own speed."""

from tidalunc.arrays import Array
from tidalunc.compiled import inner


@inner
def fill_thrust(
    thrust: Array, speeds: Array, power: Array, rated_thrust: float, rated_m_s: float, table: Array
) -> None:
    """Zero when idle; else the table's, held beyond its ends; else constant up to rated speed.

    Above rated speed it falls with the power coefficient, as U⁻³ (our assumption).
    """
    if table.size == 0:
        for case in range(speeds.size):
            ratio = rated_m_s / max(speeds[case], rated_m_s)
            thrust[case] = rated_thrust * ratio * ratio * ratio if power[case] > 0 else 0.0
        return
    point = 0
    for case in range(speeds.size):
        speed = min(max(speeds[case], table[0, 0]), table[0, -1])
        while speed > table[0, point + 1]:
            point += 1
        while speed < table[0, point]:
            point -= 1
        share = (speed - table[0, point]) / (table[0, point + 1] - table[0, point])
        value = table[1, point] + share * (table[1, point + 1] - table[1, point])
        thrust[case] = value if power[case] > 0 else 0.0
