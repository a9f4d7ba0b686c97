"""The systems that Parhizgar and others 2012 (Table 6) and Khazaei and others 2014 (Table 1) trained on."""

from itertools import product

# Parhizgar prints formulas alone. These are our readings of them: the common liquids with that formula.
ISOMERS = {
    "CCl4": ["carbon tetrachloride"],
    "CHCl3": ["chloroform"],
    "CH2O2": ["formic acid"],
    "CH4O": ["methanol"],
    "C2H3N": ["acetonitrile"],
    "C2H4": ["ethylene"],
    "C2H4O": ["acetaldehyde"],
    "C2H4O2": ["acetic acid"],
    "C2H6": ["ethane"],
    "C2H6O": ["ethanol"],
    "C3H6O": ["acetone"],
    "C3H6O2": ["methyl acetate", "propionic acid"],
    "C3H7NO": ["N,N-dimethylformamide"],
    "C3H8O": ["1-propanol", "2-propanol"],
    "C4H6O2": ["vinyl acetate"],
    "C4H6O3": ["acetic anhydride"],
    "C4H8O": ["2-butanone"],
    "C4H8O2": ["ethyl acetate", "1,4-dioxane"],
    "C4H10O": ["1-butanol", "2-methyl-1-propanol", "tert-butanol"],
    "C4H11N": ["diethylamine"],
    "C5H5N": ["pyridine"],
    "C5H10": ["cyclopentane"],
    "C5H10O": ["3-pentanone"],
    "C5H12": ["pentane"],
    "C5H12O": ["1-pentanol", "2-methyl-1-butanol", "3-methyl-1-butanol"],
    "C6H5Cl": ["chlorobenzene"],
    "C6H6": ["benzene"],
    "C6H6O": ["phenol"],
    "C6H7N": ["aniline"],
    "C6H12": ["cyclohexane"],
    "C6H12O": ["cyclohexanol"],
    "C6H14": ["hexane"],
    "C7H8": ["toluene"],
    "C7H8O": ["o-cresol", "m-cresol", "p-cresol", "benzyl alcohol"],
    "C7H9N": ["N-methylaniline"],
    "C7H14": ["methylcyclohexane"],
    "C7H16": ["heptane"],
    "C8H10": ["p-xylene", "ethylbenzene"],
    "C8H11N": ["N,N-dimethylaniline"],
    "C8H18": ["2,2,4-trimethylpentane", "octane"],
    "C9H12": ["cumene"],
    "C16H34": ["hexadecane"],
}
PARTNERS = {
    "CCl4": "CHCl3 CH4O C2H3N C2H4O2 C2H6O C3H6O C3H8O C4H8O2 C5H10 C6H5Cl C6H6 C6H12 C7H8 C7H14",
    "CHCl3": "CH4O C2H6O C3H6O C4H8O2 C6H6 C6H7N C6H12O",
    "CH2O2": "C2H4O2 C3H6O C5H5N C5H10O C7H9N C8H11N",
    "CH4O": "C2H4O2 C2H6O C3H6O C3H8O C4H8O2 C4H10O C6H6 C6H12O C6H14 C7H8 C8H10 C9H12",
    "C2H3N": "C2H4O2 C2H6O C3H6O2 C4H8O2",
    "C2H4": "C2H6",
    "C2H4O": "C3H6O",
    "C2H4O2": "C2H6O C3H6O C3H6O2 C4H6O2 C4H6O3 C4H8O C4H8O2 C5H10O C6H6 C6H6O C6H7N C6H12",
    "C2H6O": "C3H6O2 C5H12O C6H6 C6H7N C6H12 C6H14 C7H8 C7H8O C7H14",
    "C3H6O": "C4H6O2 C4H8O2 C4H10O C6H6 C6H6O C6H12O C7H8O C8H18 C16H34",
    "C3H6O2": "C4H6O3 C4H8O C4H8O2 C4H11N C5H5N C5H12 C6H12",
    "C3H7NO": "C7H8 C7H16",
    "C3H8O": "C3H8O C4H8O2 C5H12 C5H12O C6H6 C6H7N C6H14 C7H8 C7H16",
}
BINARIES = [
    names
    for formula, partners in PARTNERS.items()
    for partner in partners.split()
    for names in product(ISOMERS[formula], ISOMERS[partner])
    if formula != partner or names[0] < names[1]
]

# Water with sulfuric acid and dimethylamine, the fifteenth, is a solution of salts.
TERNARIES = [
    ("water", "ethyl butyrate", "methanol"),
    ("diethyl carbonate", "p-xylene", "decane"),
    ("heptane", "toluene", "N,N-dimethylformamide"),
    ("water", "acetone", "toluene"),
    ("water", "butyl acetate", "1-propanol"),
    ("hexane", "cyclohexane", "benzene"),
    ("cyclohexane", "heptane", "toluene"),
    ("pentane", "hexane", "benzene"),
    ("2,2,4-trimethylpentane", "cyclohexane", "decane"),
    ("hexane", "decane", "hexadecane"),
    ("nitromethane", "benzene", "1-propanol"),
    ("2-propanol", "toluene", "furfural"),
    ("toluene", "benzyl alcohol", "ethyl acetate"),
    ("water", "ethyl propionate", "methanol"),
]
