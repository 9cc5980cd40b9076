"""Snap7's server, from the library that the argument names. It prints a line for each write, with the bytes then there."""
import ctypes
import socket
import struct
import sys

INPUTS, OUTPUTS, MARKERS, DATA_BLOCK = 0, 1, 2, 5
LOCAL_PORT = 1
DATA_WRITE = 0x00040000


class Event(ctypes.Structure):
    _pack_ = 1
    _fields_ = [("time", ctypes.c_long), ("sender", ctypes.c_int), ("code", ctypes.c_uint32), ("result", ctypes.c_uint16),
                ("area", ctypes.c_uint16), ("block", ctypes.c_uint16), ("start", ctypes.c_uint16), ("size", ctypes.c_uint16)]


areas = {area: bytearray(600) for area in (INPUTS, OUTPUTS, MARKERS, DATA_BLOCK)}
struct.pack_into(">BBhfhhhh", areas[DATA_BLOCK], 0, 0b101, 0xFE, 111, 1.5, 222, 7, 0, 0)
struct.pack_into(">BB10s", areas[DATA_BLOCK], 20, 10, 5, b"Hello")
struct.pack_into(">di", areas[DATA_BLOCK], 32, -2.25, -100000)
struct.pack_into(">BB5s", areas[DATA_BLOCK], 300, 254, 5, b"World")
struct.pack_into(">H", areas[MARKERS], 0, 0x0102)
areas[INPUTS][0] = 200
struct.pack_into(">I", areas[OUTPUTS], 0, 4000000000)


@ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.POINTER(Event), ctypes.c_int)
def report(_, event, __):
    if event[0].code == DATA_WRITE and event[0].result == 0:
        print("write", areas[DATA_BLOCK][:44].hex())


snap7 = ctypes.CDLL(sys.argv[1])
snap7.Srv_Create.restype = ctypes.c_void_p
server = ctypes.c_void_p(snap7.Srv_Create())
for area, memory in areas.items():
    snap7.Srv_RegisterArea(server, area, 1, (ctypes.c_char * len(memory)).from_buffer(memory), len(memory))
snap7.Srv_SetEventsCallback(server, report, None)

with socket.create_server(("127.0.0.1", 0)) as free:
    port = free.getsockname()[1]
snap7.Srv_SetParam(server, LOCAL_PORT, ctypes.byref(ctypes.c_uint16(port)))
if snap7.Srv_StartTo(server, b"127.0.0.1") != 0:
    sys.exit("the server did not start")
print("ready", port)
sys.stdin.read()
