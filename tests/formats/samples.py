"""A small file of each kind, of our own making."""

JOBSHOP = "# two jobs, größe\n2 2\n0 3 1 2\n1 4 0 1\n"
FLEXIBLE = "# größe\n2 3 1.75\n2 2 1 3 3 5 1 2 2\n2 2 1 2 2 4 2 2 1 3 4\n"
PATTERSON = "4 1\n3\n0 0 2 2 3\n2 2 1 4\n5 2 1\n4\n0 0 0\n"
PSPLIB = """\
************
jobs (incl. supersource/sink ):  4
RESOURCES
  - renewable                 :  1   R
  - nonrenewable              :  0   N
  - doubly constrained        :  0   D
************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          0
************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1
------------
  1      1     0       0
  2      1     2       2
  3      1     5       2
  4      1     0       0
************
RESOURCEAVAILABILITIES:
  R 1
    3
************
"""
TAILLARD = "Nb of jobs, Nb of Machines\n2 2 0 0 9 5\nTimes\n3 2\n4 1\nMachines\n1 2\n2 1\n"
MAX = """2 1 0 0
0 1 2 1 2 [0] [0]
1 1 2 2 3 [3] [2]
2 1 2 1 3 [-4] [5]
3 1 0
0 1 0 0
1 1 2 1
2 1 5 1
3 1 0 0
2
"""
TOUR = """NAME: square
COMMENT: größe
TYPE: TSP
DIMENSION: 4
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 0 4
4 3 0
EOF
"""
MINIZINC = "% größe\nint: n;\nvar 1..n: x;\nconstraint x != n;\nsolve maximize x;\n"
FLATZINC = "% größe\nvar 1..4: x :: output_var;\nconstraint int_ne(x, 4);\nsolve maximize x;\n"
PYTHON = """\
# größe
import cpviz as cp

def build():
    m = cp.Model()
    m.maximize(m.int_var("x", range(4)))
    return m
"""

# kind: its usual ending, its text, and its optimum
SAMPLES = {
    "rcpsp-psplib": (".sm", PSPLIB, 7),
    "rcpsp-patterson": (".rcp", PATTERSON, 7),
    "rcpsp-max": (".sch", MAX, 8),
    "jobshop-taillard": (".txt", TAILLARD, 6),
    "jobshop-orlib": (".txt", JOBSHOP, 6),
    "flexible-jobshop": (".fjs", FLEXIBLE, 6),
    "tsp-tsplib": (".tsp", TOUR, 14),
    "tsp-matrix": (".txt", "3\n0 1 9\n9 0 2\n3 9 0\n", 6),
    "qap-qaplib": (".dat", "2\n\n0 3\n1 0\n\n0 2\n5 0\n", 11),
    "steel": (".txt", "2 5 9\n2\n2\n4 1\n3 2\n", 2),
    "cnf": (".cnf", "c größe\np cnf 2 2\n1 -2 0\n2 0\n", None),
    "col": (".col", "c größe\np edge 3 2\ne 1 2\ne 2 3\n", 2),
}
LANGUAGES = {"flatzinc": (".fzn", FLATZINC, 3), "python": (".py", PYTHON, 3)}
