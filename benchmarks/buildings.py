"""Couple the exterior walls of the buildings that come with EnergyPlus, against the untouched ones.

python benchmarks/buildings.py [NAME ...]   a winter and a summer week; all take half an hour
python benchmarks/buildings.py --year       the small office for a year, with its run times
"""

import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import buildings
from wallfmu import WallError
from wallfmu.energyplus import Outcome, cosimulate


def differences(outcome: Outcome) -> str:
    figures = outcome.comparison or {}
    return (
        f"{figures['heating_percent']:+.2f} | {figures['cooling_percent']:+.2f} | "
        f"{figures['zone_temperature_rms']:.3f} | {outcome.surface_gap:.3f}"
    )


def two_weeks(name: str, folder: Path) -> str:
    model = folder / "model.idf"
    model.write_text(buildings.over_periods(name) + "Output:Constructions, Constructions;\n")
    weather = buildings.weather_file("Denver" if "Denver" in name else "Chicago")
    try:
        outcome = cosimulate(model, weather, folder / "run", exterior_walls=True, compare=True)
    except WallError as error:
        return f"refused: {error}"
    reported = buildings.reported_conductances(folder / "run" / "untouched")
    count, misses = buildings.conductance_misses(model, reported)
    walls = f"{len(outcome.series)} | {len(outcome.skipped)}"
    return f"{walls} | {differences(outcome)} | {count - len(misses)} of {count}"


def year(folder: Path) -> None:
    model, weather = buildings.bundled_models()[buildings.SMALL_OFFICE], buildings.weather_file()
    options = {"exterior_walls": True, "annual": True}
    print("heating % | cooling % | zone air, K rms | surfaces, K")
    print(differences(cosimulate(model, weather, folder / "compared", compare=True, **options)))
    began = time.perf_counter()
    buildings.run_alone(model, weather, folder / "alone", "-a")
    alone = time.perf_counter() - began
    print(f"EnergyPlus alone: {alone:.1f} s")
    for runtime in ("native", "python"):
        began = time.perf_counter()
        cosimulate(model, weather, folder / runtime, runtime=runtime, **options)
        print(f"coupled, {runtime} runtime: {(time.perf_counter() - began) / alone:.2f} times that")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        if sys.argv[1:] == ["--year"]:
            year(Path(scratch))
            sys.exit()
        print(
            "| Building | Coupled | Skipped | Heating, % | Cooling, % | Zone air, K rms "
            "| Surfaces, K | Conductances that match |"
        )
        for chosen in sys.argv[1:] or buildings.bundled_models():
            print(f"| {chosen} | {two_weeks(chosen, Path(scratch))} |", flush=True)
