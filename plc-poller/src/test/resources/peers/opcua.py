"""asyncua's server. It keeps its certificate, and one for a user, in the folder that is its first argument.

With a security policy as the second it takes only that, and only known users; with "shifted" its namespace has another
index. It prints a line for each write.
"""
import asyncio
import socket
import sys
from pathlib import Path

from asyncua import Server, ua
from asyncua.common.callback import CallbackType
from asyncua.crypto.cert_gen import setup_self_signed_certificate
from asyncua.crypto.permission_rules import User, UserRole
from asyncua.crypto.uacrypto import der_from_x509, load_certificate
from cryptography.x509.oid import ExtendedKeyUsageOID

TYPES = ua.VariantType
VALUES = {
    "pressure": (111, TYPES.Int16), "level": (222, TYPES.Int16), "mode": (7, TYPES.Int16), "command": (0, TYPES.Int16),
    "setpoint": (0, TYPES.Int16), "bool": (True, TYPES.Boolean), "int8": (-2, TYPES.SByte), "uint8": (200, TYPES.Byte),
    "uint16": (65535, TYPES.UInt16), "int32": (-100000, TYPES.Int32), "uint32": (4000000000, TYPES.UInt32),
    "int64": (-2 ** 60, TYPES.Int64), "uint64": (2 ** 64 - 1, TYPES.UInt64), "float32": (0.1, TYPES.Float),
    "float64": (-2.25, TYPES.Double), "string": ("Größe", TYPES.String), "array": ([1, 2], TYPES.Int16),
}
STATUSES = ["BadSensorFailure", "UncertainSensorNotAccurate", "BadShutdown", "UncertainDominantValueChanged"]


class Users:
    def __init__(self, certificate):
        self.certificate = certificate

    def get_user(self, iserver, username=None, password=None, certificate=None):
        known = (username, password) == ("crew", "sea water") if username else certificate == self.certificate
        return User(role=UserRole.User) if known else None


async def certificate(folder, name):
    if not (folder / f"{name}.der").exists():
        await setup_self_signed_certificate(
            folder / f"{name}.key", folder / f"{name}.der", f"urn:{name}", "localhost",
            [ExtendedKeyUsageOID.CLIENT_AUTH, ExtendedKeyUsageOID.SERVER_AUTH], {"organizationName": name})
    return der_from_x509(await load_certificate(folder / f"{name}.der"))


async def fill(server, index):
    plant = await server.nodes.objects.add_folder(index, "Plant")
    for name, (value, kind) in VALUES.items():
        node = await plant.add_variable(ua.NodeId(name, index), f"{index}:{name}", value, kind)
        await node.set_writable(name != "pressure")
    faults = await plant.add_folder(index, "Faults")
    for name in STATUSES:
        node = await faults.add_variable(ua.NodeId(name, index), f"{index}:{name}", 1.0)
        await node.write_value(ua.DataValue(ua.Variant(1.0), ua.StatusCode(getattr(ua.StatusCodes, name))))
    tank = await (await plant.add_object(index, "Tanks")).add_object(index, "Day tank")
    await tank.add_variable(ua.NodeId(1001, index), f"{index}:Level", 55.5)
    await tank.add_reference(plant, ua.ObjectIds.Organizes)


async def serve(folder, kind):
    policy = getattr(ua.SecurityPolicyType, f"{kind}_SignAndEncrypt", None)
    server = Server(user_manager=Users(await certificate(folder, "user"))) if policy else Server()
    await server.init()
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    server.set_endpoint(f"opc.tcp://127.0.0.1:{port}")
    await server.set_application_uri("urn:server")
    if policy:
        await certificate(folder, "server")
        await server.load_certificate(folder / "server.der")
        await server.load_private_key(folder / "server.key", format="pem")
        server.set_security_policy([policy])
        server.set_identity_tokens([ua.UserNameIdentityToken, ua.X509IdentityToken])
    else:
        server.set_security_policy([ua.SecurityPolicyType.NoSecurity])
    if kind == "shifted":
        await server.register_namespace("urn:other")
    await fill(server, await server.register_namespace("urn:plant"))
    server.subscribe_server_callback(
        CallbackType.PostWrite, lambda event, _: event.is_external and print("write", event.request_params.NodesToWrite[0].Value.Value))
    async with server:
        print("ready", port)
        await asyncio.Event().wait()


asyncio.run(serve(Path(sys.argv[1]), sys.argv[2]))
