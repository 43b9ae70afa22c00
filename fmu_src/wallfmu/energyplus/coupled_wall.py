"""One wall's FMU as the master steps it: per m2, in degC, with heat flow held on both faces."""

from ctypes import byref, c_double, c_uint, c_void_p

from ..errors import WallError
from ..fmi.master import Instance
from ..quantities import ZERO_CELSIUS
from .stand_ins import START_TEMPERATURE

Pair = tuple[float, float]  # outside, inside


class CoupledWall:
    """Steps and trial steps of `step` seconds.

    It calls the library's FMI functions directly, with arrays made once: through FMPy's
    convenience methods, a year would spend longer here than in EnergyPlus.
    """

    def __init__(self, instance: Instance, step: float) -> None:
        flags = {"steady_start": False, "ramp_inputs": False}
        instance.initialise(0.0, flags, {"area": 1.0, "T_start": START_TEMPERATURE + ZERO_CELSIUS})
        self._instance, self._step = instance, step
        self._library, self._component = instance.fmu.dll, instance.fmu.component
        self._flows, self._temperatures = (
            (c_uint * 2)(
                instance.references[f"{role}_outside"], instance.references[f"{role}_inside"]
            )
            for role in ("Q_flow", "T_surface")
        )
        self._values = (c_double * 2)()
        self._start = instance.fmu.getFMUState()
        self._time = 0.0
        from_outside, from_inside = self.trial((1.0, 0.0)), self.trial((0.0, 1.0))
        # Each face's rise in one step per W/m2 into it, and per W/m2 into the other face.
        self.response = from_outside[0] - START_TEMPERATURE, from_inside[1] - START_TEMPERATURE
        self.cross_response = from_outside[1] - START_TEMPERATURE

    def restart(self) -> None:
        """Return to the uniform start."""
        self._instance.fmu.setFMUState(self._start)
        self._time = 0.0

    def advance(self, fluxes: Pair) -> Pair:
        """Take a step, and return the surface temperatures at its end."""
        library, component, values = self._library, self._component, self._values
        values[0], values[1] = fluxes
        if (
            library.fmi2SetReal(component, self._flows, 2, values)
            or library.fmi2DoStep(component, self._time, self._step, 0)
            or library.fmi2GetReal(component, self._temperatures, 2, values)
        ):
            raise self._failure()
        self._time += self._step
        return values[0] - ZERO_CELSIUS, values[1] - ZERO_CELSIUS

    def trial(self, fluxes: Pair) -> Pair:
        """Take a step, and roll it back."""
        library, component, state, time = self._library, self._component, c_void_p(), self._time
        if library.fmi2GetFMUstate(component, byref(state)):
            raise self._failure()
        temperatures = self.advance(fluxes)
        if library.fmi2SetFMUstate(component, state) or library.fmi2FreeFMUstate(
            component, byref(state)
        ):
            raise self._failure()
        self._time = time
        return temperatures

    def _failure(self) -> WallError:
        return WallError(f"the FMU failed: {' '.join(self._instance.errors)}")
