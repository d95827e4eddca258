"""``updraft campaign prune``."""

import os

from updraft.campaign.plan import campaign_folder
from updraft.campaign.store import Store


def prune_campaign(folder: str | os.PathLike[str], *, failed: bool = False) -> int:
    """Remove the OpenFOAM folders of converged cases, and with ``failed`` of the others.

    Results, profiles and sections stay, and no case is run again for it. Returns the bytes freed.
    """
    store = Store(campaign_folder(folder))
    store.sweep()
    verdicts = (store.verdict(path.name) for path in store.folder.glob("cases/*"))
    return sum(store.prune(v["key"]) for v in verdicts if v and (failed or v["converged"]))
