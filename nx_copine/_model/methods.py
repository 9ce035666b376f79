"""The search methods and their settings. All methods of one job give the same results."""

from dataclasses import dataclass, fields
from typing import Any, ClassVar, Literal, TypeVar

from nx_copine._support.checks import check_choice, check_integer
from nx_copine._support.errors import brief, listing

Balance = Literal["stealing", "donation"]
Division = Literal["dynamic", "equality", "single", "increment", "circle"]

DIVISIONS = ("dynamic", "equality", "single", "increment", "circle")


class Method:
    """What the method objects share: their checks."""

    name: ClassVar[str]
    _choices: ClassVar[dict[str, tuple[object, ...]]] = {
        "balance": ("stealing", "donation"),
        "split": ("alternating", "half"),
        "division": DIVISIONS,
    }
    balance: str
    split: str

    def __new__(cls, *positional: object, **settings: object) -> Any:
        own = [field.name for field in fields(cls)]  # type: ignore[arg-type]
        for setting in settings:
            if setting not in own:
                raise TypeError(
                    f"The setting {setting!r} does not apply to the method {cls.__name__} "
                    f"({cls.name!r}), which takes {listing(own)}."
                )
        return super().__new__(cls)

    def __post_init__(self) -> None:
        for setting, value in vars(self).items():
            if setting in self._choices:
                check_choice(f"{setting} of {type(self).__name__}", value, self._choices[setting])


@dataclass(frozen=True, kw_only=True)
class Closure(Method):
    """The default method of :func:`ccig`. It branches on items and needs no shared table.

    Parameters
    ----------
    balance : {"stealing", "donation"}
        Who splits a stack: the idle thread, or the busy one.
    split : {"alternating", "half"}
        Which of the oldest open branches are given away: every other one, or the later half.
    division : {"dynamic", "equality", "single", "increment", "circle"}
        How work is divided on a cluster. All but ``"dynamic"`` deal out the first branches once.
    """

    name: ClassVar[str] = "closure"
    balance: Balance = "stealing"
    split: Literal["alternating", "half"] = "alternating"
    division: Division = "dynamic"


@dataclass(frozen=True, kw_only=True)
class Copine(Method):
    """Parallel COPINE (Okuno, Hiraishi, Nakashima, Yasugi and Sese, 2014), for :func:`ccig`.

    Parameters
    ----------
    sharing : {"shared", "replicated", "private", "none"}
        The itemset table: one for all threads, copied at each split, empty for each task, or
        not kept at all.
    split : {"leave_one", "half", "alternating"}
        What a task keeps of its oldest open loop: one iteration, the earlier half, or every other
        iteration. A shared table needs tasks in sequential order, so it cannot alternate.
    abort : bool
        Give up a subtree once an earlier task's entry shows that it is redundant. This needs
        ``sharing="shared"``.
    balance : {"stealing", "donation"}
        See :class:`Closure`.
    """

    name: ClassVar[str] = "copine"
    _choices: ClassVar[dict[str, tuple[object, ...]]] = Method._choices | {
        "sharing": ("shared", "replicated", "private", "none"),
        "split": ("leave_one", "half", "alternating"),
        "abort": (False, True),
    }
    sharing: Literal["shared", "replicated", "private", "none"] = "shared"
    split: Literal["leave_one", "half", "alternating"] = "leave_one"
    abort: bool = False
    balance: Balance = "stealing"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.abort and self.sharing != "shared":
            raise ValueError(
                f"abort=True does not apply to Copine with sharing={self.sharing!r}, where no task "
                "sees the entries of a running one. Use sharing='shared'."
            )
        if self.split == "alternating" and self.sharing == "shared":
            raise ValueError(
                "split='alternating' does not apply to Copine with sharing='shared', whose task "
                "ids need unbroken ranges. Use split='leave_one' or 'half'."
            )


@dataclass(frozen=True, kw_only=True)
class GSpan(Method):
    """The default method of :func:`frequent_subgraphs`: gSpan (Yan and Han, 2002).

    Parameters
    ----------
    embeddings : {"auto", True, False}
        Whether to keep lists of embeddings. ``False`` finds them again from graph ids, which is
        slower and takes almost no memory. ``"auto"`` turns to that, with a warning, once the lists
        no longer fit in ``max_memory`` beside the results; ``True`` stops there.
    balance, split, division
        See :class:`Closure`.
    """

    name: ClassVar[str] = "gspan"
    _choices: ClassVar[dict[str, tuple[object, ...]]] = Method._choices | {
        "embeddings": ("auto", True, False)
    }
    embeddings: Literal["auto"] | bool = "auto"
    balance: Balance = "stealing"
    split: Literal["alternating", "half"] = "alternating"
    division: Division = "dynamic"


@dataclass(frozen=True, kw_only=True)
class MoFa(Method):
    """Parallel MoFa (Meinl, Wörlein, Fischer and Philippsen), for :func:`frequent_subgraphs`.

    Parameters
    ----------
    merge_after : int
        How many fragments a thread's own set holds before it tries to merge them into the
        global one.
    balance, split
        See :class:`Closure`.
    """

    name: ClassVar[str] = "mofa"
    merge_after: int = 1000
    balance: Balance = "donation"
    split: Literal["alternating", "half"] = "alternating"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_integer("merge_after of MoFa", self.merge_after, 1)


@dataclass(frozen=True, kw_only=True)
class CmFSM(Method):
    """cmFSM (Yang et al., 2018), for :func:`frequent_subgraphs`. It grows level by level.

    If a limit stops it, the result's ``complete_up_to`` is the last size that was finished.

    Parameters
    ----------
    balance, split
        See :class:`Closure`.
    """

    name: ClassVar[str] = "cmfsm"
    balance: Balance = "stealing"
    split: Literal["alternating", "half"] = "alternating"


ITEMSET_METHODS: tuple[type[Method], ...] = (Closure, Copine)
SUBGRAPH_METHODS: tuple[type[Method], ...] = (GSpan, MoFa, CmFSM)

Chosen = TypeVar("Chosen", bound=Method)


def resolve_method(method: object, offered: tuple[type[Chosen], ...], function: str) -> Chosen:
    """The method object for a name or an object. ``"auto"`` is the first of `offered`."""
    by_name = {"auto": offered[0]} | {kind.name: kind for kind in offered}
    if isinstance(method, offered):
        return method
    if isinstance(method, str) and method in by_name:
        return by_name[method]()
    given = type(method).__name__ if isinstance(method, Method) else brief(method)
    raise ValueError(
        f"The method {given} does not apply to {function}. Pass method= one of {listing(by_name)}, "
        f"or an instance of {' or '.join(kind.__name__ for kind in offered)}."
    )
