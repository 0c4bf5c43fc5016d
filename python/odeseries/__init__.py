"""Power series solutions of differential equations, exactly and in quasi-linear time.

>>> import odeseries
>>> odeseries.solve("y' = 1 + y^2; y(0) = 0", 6)
x + 1/3*x^3 + 2/15*x^5 + O(x^6)
"""

from ._approximant import Approximant
from ._errors import Error, Note
from ._functions import general, integrate, pade, solve, term
from ._general import Expansion, General
from ._guess import Guess, guess
from ._native import VERSION
from ._ode import Ode
from ._series import Series
from ._system import System
from ._trajectory import Trajectory

__version__ = VERSION

__all__ = [
    "Approximant",
    "Error",
    "Expansion",
    "General",
    "Guess",
    "Note",
    "Ode",
    "Series",
    "System",
    "Trajectory",
    "general",
    "guess",
    "integrate",
    "pade",
    "solve",
    "term",
]

# A pickle names the module of its class, and only this one is promised to stay.
for _name in __all__:
    globals()[_name].__module__ = __name__
