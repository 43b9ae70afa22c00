/* Load a wall's library on Linux or Windows, for the C masters of the tests and benchmarks. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmi2FunctionTypes.h"

#ifdef _WIN32
#include <windows.h>
#define open_library(path) ((void *)LoadLibraryA(path))
#define find_symbol(library, name) ((void *)GetProcAddress(library, name))
#define close_library(library) FreeLibrary(library)
#else
#include <dlfcn.h>
#define open_library(path) dlopen(path, RTLD_NOW | RTLD_LOCAL)
#define find_symbol dlsym
#define close_library dlclose
#endif

/* clang-format off */
#ifdef MODEL_EXCHANGE
#define OWN_TYPE fmi2ModelExchange
#define OTHER_TYPE fmi2CoSimulation
#define OWN_FUNCTIONS(X) \
    X(EnterEventMode) X(NewDiscreteStates) X(EnterContinuousTimeMode) X(CompletedIntegratorStep) \
    X(SetTime) X(SetContinuousStates) X(GetDerivatives) X(GetEventIndicators) \
    X(GetContinuousStates) X(GetNominalsOfContinuousStates)
#else
#define OWN_TYPE fmi2CoSimulation
#define OTHER_TYPE fmi2ModelExchange
#define OWN_FUNCTIONS(X) \
    X(SetRealInputDerivatives) X(GetRealOutputDerivatives) X(DoStep) X(CancelStep) X(GetStatus) \
    X(GetRealStatus) X(GetIntegerStatus) X(GetBooleanStatus) X(GetStringStatus)
#endif
#define FUNCTIONS(X) \
    X(GetTypesPlatform) X(GetVersion) X(SetDebugLogging) X(Instantiate) X(FreeInstance) \
    X(SetupExperiment) X(EnterInitializationMode) X(ExitInitializationMode) X(Terminate) X(Reset) \
    X(GetReal) X(GetInteger) X(GetBoolean) X(GetString) X(SetReal) X(SetInteger) X(SetBoolean) \
    X(SetString) X(GetFMUstate) X(SetFMUstate) X(FreeFMUstate) X(SerializedFMUstateSize) \
    X(SerializeFMUstate) X(DeSerializeFMUstate) X(GetDirectionalDerivative) OWN_FUNCTIONS(X)
/* clang-format on */

#define REQUIRE(condition)                                            \
    if (!(condition)) {                                               \
        fprintf(stderr, "line %d: %s fails\n", __LINE__, #condition); \
        exit(1);                                                      \
    }

typedef struct {
    void *library;
#define DECLARE(name) fmi2##name##TYPE *name;
    FUNCTIONS(DECLARE)
} Fmu;

static long messages; /* errors */
static char last_message[1000];

/* The message is used as a format, as a real master does. */
static void count_message(fmi2ComponentEnvironment environment, fmi2String name, fmi2Status status, fmi2String category,
                          fmi2String format, ...) {
    va_list arguments;
    (void)environment, (void)name, (void)category;
    va_start(arguments, format);
    messages += vsnprintf(last_message, sizeof last_message, format, arguments) > 0 && status == fmi2Error;
    va_end(arguments);
}

static const fmi2CallbackFunctions CALLBACKS = {count_message, calloc, free, NULL, NULL};

static Fmu load(const char *path) {
    Fmu fmu;
    REQUIRE(fmu.library = open_library(path));
#define FIND(name) REQUIRE(*(void **)&fmu.name = find_symbol(fmu.library, "fmi2" #name));
    FUNCTIONS(FIND)
    return fmu;
}

static fmi2Component started(const Fmu *fmu, const char *guid) {
    fmi2Component wall = fmu->Instantiate("wall %s", OWN_TYPE, guid, "", &CALLBACKS, 0, 0);
    REQUIRE(wall);
    REQUIRE(fmu->SetupExperiment(wall, 0, 0, 0, 0, 0) == fmi2OK);
    REQUIRE(fmu->EnterInitializationMode(wall) == fmi2OK);
    REQUIRE(fmu->ExitInitializationMode(wall) == fmi2OK);
    return wall;
}
