"""Friction in the FE contact: power balance, loss, root stress and cost.

python benchmarks/friction.py
"""

import sys
import time
from pathlib import Path

import numpy as np
from markdown import print_table
from paper_tables.osakue_spur import EXAMPLES as OSAKUE_EXAMPLES

import gearfem

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from random_pairs import random_case

CASE = gearfem.load_case(Path(__file__).parents[1] / "examples" / "pair.toml")
RELIEF = {
    f"{member}.{key}": value
    for member in ("pinion", "wheel")
    for key, value in (("tip_relief", 8), ("tip_relief_length", 4.9))
}
POLYMER = {"load.torque": 3, "wheel.youngs_modulus": 3000, "wheel.poisson_ratio": 0.4}
RANDOM_PAIRS = 200


def wave(length):
    roll = np.linspace(0, 17, 1700)
    deviation = 0.5 * np.sin(2 * np.pi * roll / length)
    return {"pinion.profile_trace": {"roll_length": roll.tolist(), "deviation": deviation.tolist()}}


def friction(coefficient):
    return {"lubrication.friction_coefficient": coefficient}


def power_and_loss():
    print("## Power balance and loss of the 23/45 pair, as fractions of the input\n")
    model, rows = gearfem.Model(CASE), []
    for name, values in {
        "0.25 N·m": {"load.torque": 0.25},
        "25 N·m": {},
        "100 N·m": {"load.torque": 100},
        "250 N·m": {"load.torque": 250},
        "25 N·m, 8 µm long relief": RELIEF,
        "25 N·m, µ = 0.2": friction(0.2),
        "3 N·m, polymer wheel, µ = 0.2": POLYMER | friction(0.2),
    }.items():
        found = model.run(friction(0.05) | values).lubrication
        balance = found.power_balance
        rows.append(
            [
                name,
                f"{balance.output:.7f}",
                f"{balance.friction_loss:.7f}",
                f"{balance.residual:.0e}",
                f"{found.loss_factor:.4f}",
                f"{100 * (found.loss_factor / found.ohlendorf_loss_factor - 1):+.1f} %",
            ]
        )
    header = ["Case, µ = 0.05", "Output", "Friction loss", "Residual", "Loss factor"]
    print_table([*header, "Over Ohlendorf"], rows)


def random_balances():
    print(f"## Power balance of {RANDOM_PAIRS} random pairs, with µ from 0.02 to 0.2\n")
    misses = {"within small strain": {}, "warned of large deflection": {}}
    unsettled = 0
    for seed in range(RANDOM_PAIRS):
        coefficient = np.random.default_rng(seed).uniform(0.02, 0.2)
        result = gearfem.run(random_case(seed).with_values(friction(coefficient)), positions=1)
        warned = any("too large for small strain" in each for each in result.warnings)
        group = "warned of large deflection" if warned else "within small strain"
        misses[group][seed] = abs(result.lubrication.power_balance.residual)
        unsettled += any("no settled state" in each for each in result.warnings)
    rows = [
        [
            name,
            str(len(found)),
            str(sum(each <= 1e-6 for each in found.values())),
            f"{np.median(list(found.values())):.1e}",
            f"{max(found.values()):.1e} (seed {max(found, key=found.get)})",
        ]
        for name, found in misses.items()
    ]
    print_table(["Pairs", "Number", "Within 1e-6", "Median", "Worst"], rows)
    print(f"{unsettled} fell back to the small-strain forces.\n")


def root_stress():
    print("## Rise of the root stress with µ = 0.07, in per cent\n")
    cases = [CASE] + [
        gearfem.Case(
            pair={"module": module, "face_width": width},
            pinion={"teeth": pinion},
            wheel={"teeth": wheel},
            load={"power": power, "speed": speed},
        )
        for power, speed, pinion, wheel, module, width in OSAKUE_EXAMPLES
    ]
    rows = []
    for case in cases:
        model = gearfem.Model(case)
        stresses = [
            [
                result.summary.max_root_stress_pinion,
                result.summary.max_root_stress_wheel,
                result.points.hpstc.single_pair.root_stress_pinion,
                result.points.lpstc.single_pair.root_stress_wheel,
            ]
            for result in (model.run(), model.run(friction(0.07)))
        ]
        rises = 100 * (np.divide(stresses[1], stresses[0]) - 1)
        rows.append([f"{case.pinion.teeth}/{case.wheel.teeth}", *(f"{x:+.1f}" for x in rises)])
    header = ["Teeth", "Driver, peak", "Driven, peak", "Driver, alone at D", "Driven, alone at B"]
    print_table(header, rows)


def cost():
    print("## Time of `run` with friction over that without; the target is 2 at most\n")
    oil = {"lubrication.viscosity": 30, "lubrication.roughness": 0.8, "load.speed": 3000}
    rows = []
    for name, values in {
        "plain": {},
        "100 N·m": {"load.torque": 100},
        "long relief": RELIEF,
        "rounded tips": {"pinion.tip_rounding": 0.1, "wheel.tip_rounding": 0.1},
        "undercut": {"pinion.teeth": 12, "pinion.bore_diameter": 10, "load.torque": 10},
        "polymer wheel": POLYMER,
        "traced wave, 4 mm long": wave(4.0),
        "traced wave, 1 mm long": wave(1.0),
    }.items():
        cases = [CASE.with_values(values | law) for law in ({}, friction(0.07), oil)]
        times = np.zeros((7, len(cases)))
        for attempt, index in np.ndindex(times.shape):
            start = time.perf_counter()
            gearfem.run(cases[index])
            times[attempt, index] = time.perf_counter() - start
        none, *others = times.min(axis=0)
        rows.append([name, f"{none:.2f}", *(f"{each / none:.2f}" for each in others)])
    print_table(["23/45 pair", "Frictionless, best of seven (s)", "Constant", "Rao's law"], rows)


if __name__ == "__main__":
    power_and_loss()
    root_stress()
    cost()
    random_balances()
