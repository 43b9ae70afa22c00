"""Appendix 3 of Pakanen (2009), as printed: Z and X stand one row too high."""

PRINTED = {
    "heavy": {
        "R": "1 -3.51869 5.43269 -4.92849 2.97607 -1.28541 0.41667 -0.10498 0.02112 -0.00347 "
        "0.00047 -0.00005 0.00001",
        "Y": "0.00137",
        "Z": "-85.02454 149.71950 -154.00100 104.73000 -50.57932 18.20159 -5.05638 1.11458 "
        "-0.19933 0.02946 -0.00365 0.00039 -0.00003",
        "X": "-85.02368 149.71910 -154.00090 104.73000 -50.57932 18.20159 -5.05638 1.11458 "
        "-0.19933 0.02946 -0.00365 0.00039 -0.00003",
    },
    "light": {
        "R": "1 -0.98879 0.39830 -0.08876 0.01248 -0.00120 0.00008",
        "Y": "0.07030",
        "Z": "-5.01366 3.03933 -0.90968 0.16030 -0.01846 0.00149 -0.00009",
        "X": "-4.97891 3.02442 -0.90707 0.16006 -0.01845 0.00149 -0.00009",
    },
}


def pairs(wall, coefficients):
    """Return {column: (printed, ours)}, given our four lists by name."""
    ours = {
        "R": coefficients["denominator"],
        "Y": coefficients["cross"],
        "Z": coefficients["outside"][1:],
        "X": coefficients["inside"][1:],
    }
    printed = {key: list(map(float, text.split())) for key, text in PRINTED[wall].items()}
    return {key: (values, list(ours[key][: len(values)])) for key, values in printed.items()}
