"""What can go wrong with the store. The cause of an outage goes to the log, not to visitors."""

from ..errors import HaulplanError, InputError
from ..text import _


class StoreError(HaulplanError):
    """The store cannot do what was asked, through no fault of the visitor's."""


class StoreDownError(StoreError):
    def __init__(self) -> None:
        super().__init__(_("Sharing is not working at the moment: the database does not answer."))


class StoreFullError(StoreError):
    """The cap on the store's size is reached, or the disk is full."""


class NotFoundError(InputError):
    def __init__(self) -> None:
        super().__init__(
            _(
                "There is no case with this link. It may have been deleted, or the link may be "
                "incomplete: ask its sender for a new one."
            )
        )
