/* cycles LIBRARY GUID COUNT REFERENCE: load, run a day and unload COUNT times; print one output. */
#include "loader.h"

int main(int count, char **arguments) {
    REQUIRE(count == 5);
    const fmi2ValueReference input = 0, output = (fmi2ValueReference)atoi(arguments[4]);
    for (int cycle = 0; cycle < atoi(arguments[3]); cycle++) {
        const Fmu fmu = load(arguments[1]);
        const fmi2Component wall = started(&fmu, arguments[2]);
        double value = -1.5;
        REQUIRE(fmu.SetReal(wall, &input, 1, &value) == fmi2Error);
        REQUIRE(strstr(last_message, "_outside must lie between 0 and 1e+15 K, not -1.5"));
        value = 294.15;
        REQUIRE(fmu.SetReal(wall, &input, 1, &value) == fmi2OK);
        for (int hour = 0; hour < 24; hour++) REQUIRE(fmu.DoStep(wall, 3600.0 * hour, 3600, 1) == fmi2OK);
        REQUIRE(fmu.GetReal(wall, &output, 1, &value) == fmi2OK);
        REQUIRE(fmu.Terminate(wall) == fmi2OK);
        fmu.FreeInstance(wall);
        close_library(fmu.library);
        printf("%.17g\n", value);
    }
    return 0;
}
