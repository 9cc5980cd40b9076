"""pymodbus as units 1 and 2. The argument is tcp, rtu-tcp, or the path of a serial port. It prints a line for each write."""
import asyncio
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer, ModbusSocketFramer


class Reporting(ModbusSequentialDataBlock):
    def setValues(self, address, values):
        super().setValues(address, values)
        print("write", address, values)


def unit(pressure):
    words = [0] * 1000
    words[10], words[100], words[200] = pressure, 222, 7
    return ModbusSlaveContext(hr=Reporting(0, words), co=Reporting(0, [False] * 16), zero_mode=True)


async def serve(way):
    units = ModbusServerContext(slaves={1: unit(111), 2: unit(333)}, single=False)
    if way.startswith("/"):
        server = ModbusSerialServer(units, ModbusRtuFramer, port=way, baudrate=19200, ignore_missing_slaves=True)
        await server.start()
        print("ready 0")
        await server.serve_forever()
    else:
        server = ModbusTcpServer(units, ModbusSocketFramer if way == "tcp" else ModbusRtuFramer, address=("127.0.0.1", 0))
        serving = asyncio.create_task(server.serve_forever())
        await server.serving
        print("ready", server.server.sockets[0].getsockname()[1])
        await serving


asyncio.run(serve(sys.argv[1]))
