"""The one facade that the command line, the web layer and Python programs call. Each module adds one noun's methods.

Every method without an underscore is public for good. What only the fronts need is therefore a function beside the
class whose parts it uses.
"""

from ontolens.engine.asking import Asking
from ontolens.engine.backing_up import BackingUp
from ontolens.engine.bookmarks import Bookmarks
from ontolens.engine.checking import Checking
from ontolens.engine.curating import Curating
from ontolens.engine.documents import Documents
from ontolens.engine.graphs import Graphs
from ontolens.engine.ownership import Ownership
from ontolens.engine.reranking import Reranking
from ontolens.engine.searching import Searching
from ontolens.engine.sparql import Sparql
from ontolens.engine.suggesting import Suggesting
from ontolens.engine.syncing import Syncing
from ontolens.engine.upkeep import Upkeep
from ontolens.engine.users import Users
from ontolens.engine.versions import Versions
from ontolens.engine.watching import Watching


class Engine(
    BackingUp,
    Reranking,
    Bookmarks,
    Ownership,
    Asking,
    Suggesting,
    Curating,
    Sparql,
    Searching,
    Syncing,
    Versions,
    Watching,
    Graphs,
    Checking,
    Documents,
    Users,
    Upkeep,
):
    """A data folder, opened. Threads may share an engine, and processes a folder.

    Every change is all or nothing, on disk when its call returns, and seen by the next search anywhere.
    """
