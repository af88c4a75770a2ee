"""An editor, with those that are needed less often folded below it."""

from collections.abc import Callable, Mapping
from functools import partial

from engine import Result
from engine.model.method import Detail

from ..panels.tabs import lazy_fold
from ..state.workspace import Workspace

Editor = Callable[[Workspace, Result[Detail] | None], None]


def with_folds(main: Editor[Detail], folded: Mapping[str, Editor[Detail]]) -> Editor[Detail]:
    def show(space: Workspace, result: Result[Detail] | None) -> None:
        main(space, result)
        for label, editor in folded.items():
            lazy_fold(space.key(f"fold-{label}"), label, partial(editor, space, result))

    return show
