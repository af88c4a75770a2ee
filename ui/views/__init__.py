"""The two layouts of a method's page: `engineer.py` for editing, and `reader.py` for someone who was sent a link."""

from engine.model.method import Detail

from ..method_page import MethodPage
from ..state import address
from ..state.priorities import going_first
from . import engineer, reader


def show_page(page: MethodPage[Detail]) -> None:
    with going_first():
        (reader.show if address.is_for_reading() else engineer.show)(page)
