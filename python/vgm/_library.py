"""vgm.h, for ctypes."""
from __future__ import annotations

import ctypes
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int, c_size_t, c_ssize_t, c_void_p
from pathlib import Path
from typing import Any

TakeText = CFUNCTYPE(None, c_void_p, c_char_p)
TakeValue = CFUNCTYPE(None, c_void_p, c_void_p)
Read = CFUNCTYPE(c_int, c_void_p, POINTER(c_size_t), POINTER(c_size_t), POINTER(c_double))
Release = CFUNCTYPE(None, c_void_p)
Handler = CFUNCTYPE(None)


class Listener(ctypes.Structure):
    _fields_ = [("output", TakeText), ("message", TakeText), ("derivation", TakeText),
                ("result", TakeValue), ("data", c_void_p)]


class Array(ctypes.Structure):
    _fields_ = [("file", c_size_t), ("name", c_char_p), ("type", c_char_p), ("rank", c_int),
                ("shape", POINTER(c_size_t)), ("axes", POINTER(c_char_p)),
                ("attributes", POINTER(c_char_p)), ("start", c_void_p),
                ("strides", POINTER(c_ssize_t)), ("read", Read), ("data", c_void_p)]


# The type of the result, and those of the arguments.
SIGNATURES: dict[str, list[Any]] = {
    "vgm_version": [c_char_p],
    "vgm_on_exhaustion": [None, Handler],
    "vgm_session_new": [c_void_p],
    "vgm_session_free": [None, c_void_p],
    "vgm_session_run": [c_int, c_void_p, c_char_p],
    "vgm_session_output": [c_char_p, c_void_p],
    "vgm_session_messages": [c_char_p, c_void_p],
    "vgm_session_interrupt": [None, c_void_p],
    "vgm_session_listen": [None, c_void_p, POINTER(Listener)],
    "vgm_session_offer": [None, c_void_p, c_char_p, POINTER(Array), c_size_t, Release, c_void_p],
    "vgm_value_free": [None, c_void_p],
    "vgm_value_type": [c_char_p, c_void_p],
    "vgm_value_item": [c_void_p, c_void_p, c_size_t],
    "vgm_value_export": [c_char_p, c_void_p, c_char_p, c_size_t],
}


def open_library() -> ctypes.CDLL:
    try:
        opened = ctypes.CDLL(str(Path(__file__).with_name("libvgm.so")))
    except OSError as error:
        raise ImportError(f"{error}\nvgm's library is built by: pip install .") from None
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(opened, name)
        function.restype, function.argtypes = result, arguments
    return opened


def decode(text: bytes) -> str:
    return text.decode(errors="replace")


library = open_library()
