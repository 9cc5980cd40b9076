"""Drives asyncua for the tests. It reads one JSON request a line, and prints one JSON reply.

A request names a method of Peer, or of the Session that it gives the number of. A node is the string id of one of
Permeate's, or else a name in ua.ObjectIds with "ua:" before it. A value is a pair of its OPC UA type and its content.
"""

import asyncio
import dataclasses
import enum
import json
import logging
import sys
from datetime import datetime, timedelta, timezone
from pathlib import Path

from asyncua import Client, ua
from asyncua.common.events import get_filter_from_event_type
from asyncua.crypto import security_policies
from asyncua.crypto.cert_gen import setup_self_signed_certificate
from asyncua.ua.status_codes import get_name_and_doc
from cryptography.x509.oid import ExtendedKeyUsageOID

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
TIMEOUT_SECONDS = 60


def status_name(code):
    return get_name_and_doc(code & 0xFFFF0000)[0]


def moment(millis):
    return ua.get_win_epoch() if millis is None else EPOCH + timedelta(milliseconds=millis)


def variant(kind, content):
    if kind == "LocalizedText":
        content = ua.LocalizedText(content)
    elif kind == "ByteString":
        content = content.encode()
    return ua.Variant(content, ua.VariantType[kind])


def plain(thing):
    """Turns what asyncua has decoded into JSON."""
    if isinstance(thing, ua.DataValue):
        return {
            "value": plain(thing.Value),
            "type": thing.Value.VariantType.name if thing.Value else "Null",
            "status": status_name(thing.StatusCode.value),
            "bits": thing.StatusCode.value & 0xFF,
            "time": plain(thing.SourceTimestamp),
        }
    if isinstance(thing, ua.Variant):
        return plain(thing.Value)
    if isinstance(thing, ua.StatusCode):
        return status_name(thing.value)
    if isinstance(thing, ua.NodeId):
        return thing.Identifier if thing.NamespaceIndex else "ua:" + ua.ObjectIdNames.get(thing.Identifier, "Null")
    if isinstance(thing, ua.LocalizedText):
        return thing.Text
    if isinstance(thing, ua.QualifiedName):
        return thing.Name
    if isinstance(thing, datetime):
        return (thing - EPOCH) // timedelta(milliseconds=1)
    if isinstance(thing, bytes):
        return thing.decode(errors="replace")
    if isinstance(thing, enum.Enum):
        return thing.name
    if dataclasses.is_dataclass(thing):
        return {field.name: plain(getattr(thing, field.name)) for field in dataclasses.fields(thing)}
    if isinstance(thing, (list, tuple)):
        return [plain(item) for item in thing]
    return thing


class Inbox:
    """Keeps all that one subscription is sent."""

    def __init__(self):
        self.received = []

    def datachange_notification(self, node, _value, data):
        self.received.append({"node": plain(node.nodeid), **plain(data.monitored_item.Value)})

    def event_notification(self, event):
        self.received.append({name: plain(value) for name, value in event.get_event_props_as_fields_dict().items()})

    def status_change_notification(self, _status):
        pass


class Session:
    def __init__(self, client, namespace):
        self.client = client
        self.namespace = namespace
        self.inboxes = {}
        self.subscriptions = {}

    def id(self, node):
        if node.startswith("ua:"):
            return ua.NodeId(int(node[3:]) if node[3:].isdigit() else getattr(ua.ObjectIds, node[3:]))
        return ua.NodeId(node, self.namespace)

    def node(self, node):
        return self.client.get_node(self.id(node))

    async def send(self, request, response_type, late_ms=0):
        """Sends a request that asks for diagnostics, stamped as if it had been on its way for that long."""
        protocol = self.client.uaclient.protocol
        usual = protocol._setup_request_header

        def stamped(header, *more, **named):
            usual(header, *more, **named)
            if header is request.RequestHeader:
                header.ReturnDiagnostics = 0x3FF
                header.Timestamp = datetime.now(timezone.utc) - timedelta(milliseconds=late_ms)

        protocol._setup_request_header = stamped
        try:
            return ua.ua_binary.struct_from_binary(response_type, await protocol.send_request(request, TIMEOUT_SECONDS))
        finally:
            protocol._setup_request_header = usual

    async def read(self, node, attribute="Value"):
        return await self.node(node).read_attribute(ua.AttributeIds[attribute], raise_on_bad_status=False)

    async def browse(self, node, reference="HierarchicalReferences", direction="Forward"):
        found = await self.node(node).get_references(getattr(ua.ObjectIds, reference), ua.BrowseDirection[direction])
        return list(dict.fromkeys(plain(ref.NodeId) for ref in found))

    async def child(self, node, path):
        return (await self.node(node).get_child(path)).nodeid

    async def crawl(self, node):
        """Reads every node beneath this one as a general client would, and gives those that it could not make sense of."""
        faulty, waiting, seen = [], [self.node(node)], set()
        while waiting:
            parent = waiting.pop()
            for ref in await parent.get_children_descriptions():
                if ref.NodeId not in seen:
                    seen.add(ref.NodeId)
                    child = self.client.get_node(ref.NodeId)
                    typed = ref.NodeClass == ua.NodeClass.Method or not ref.TypeDefinition.is_null()
                    if not typed or (await child.get_parent()).nodeid != parent.nodeid or await self.mistyped(child, ref):
                        faulty.append(ref.NodeId)
                    waiting.append(child)
        return {"count": len(seen), "faulty": plain(faulty)}

    @staticmethod
    async def mistyped(node, ref):
        if ref.NodeClass != ua.NodeClass.Variable:
            return False
        value = (await node.read_data_value(raise_on_bad_status=False)).Value
        return value.Value is not None and value.VariantType != await node.read_data_type_as_variant_type()

    async def write(self, node, value, late_ms=0):
        request = ua.WriteRequest()
        request.Parameters.NodesToWrite = [
            ua.WriteValue(self.id(node), ua.AttributeIds.Value, Value=ua.DataValue(variant(*value)))
        ]
        response = await self.send(request, ua.WriteResponse, late_ms)
        return {"status": plain(response.Results[0]), "reason": self.reason(response.DiagnosticInfos)}

    async def call(self, node, method, arguments=(), late_ms=0, copies=1):
        request = ua.CallRequest()
        call = ua.CallMethodRequest(self.id(node), self.id(method), [variant(*argument) for argument in arguments])
        request.Parameters.MethodsToCall = [call] * copies
        response = await self.send(request, ua.CallResponse, late_ms)
        result = response.Results[0]
        return {
            "status": plain(result.StatusCode),
            "outputs": plain(result.OutputArguments),
            "reason": self.reason(response.DiagnosticInfos),
        }

    @staticmethod
    def reason(diagnostics):
        return diagnostics[0].AdditionalInfo if diagnostics else None

    async def subscription(self):
        inbox = Inbox()
        subscription = await self.client.create_subscription(50, inbox)
        self.inboxes[subscription.subscription_id] = inbox
        self.subscriptions[subscription.subscription_id] = subscription
        return subscription

    async def watch(self, node, deadband=None, percent=False):
        subscription = await self.subscription()
        if deadband is None:
            await subscription.subscribe_data_change(self.node(node), queuesize=10)
        else:
            await subscription.deadband_monitor(self.node(node), deadband, 2 if percent else 1, queuesize=10)
        return subscription.subscription_id

    async def event_filter(self, least_severity=0, circular=False):
        """Selects each field under the alarm's own type, as some clients do, and also one that no alarm here has."""
        chosen = await get_filter_from_event_type([self.node("ua:AlarmConditionType")])
        for clause in chosen.SelectClauses:
            if clause.BrowsePath:
                clause.TypeDefinitionId = self.id("ua:AlarmConditionType")
        severity = ua.SimpleAttributeOperand(self.id("ua:BaseEventType"), [ua.QualifiedName("Severity")], 13)
        least = ua.LiteralOperand(ua.Variant(least_severity, ua.VariantType.UInt16))
        chosen.WhereClause.Elements = [
            ua.ContentFilterElement(ua.FilterOperator.And, [ua.ElementOperand(1), ua.ElementOperand(0 if circular else 2)]),
            chosen.WhereClause.Elements[0],
            ua.ContentFilterElement(ua.FilterOperator.GreaterThanOrEqual, [severity, least]),
        ]
        return chosen

    async def watch_events(self, node, **narrowing):
        subscription = await self.subscription()
        own_filter = await self.event_filter(**narrowing) if narrowing else None
        await subscription.subscribe_events(self.node(node), self.node("ua:AlarmConditionType"), own_filter)
        return subscription.subscription_id

    async def monitor(self, subscription, mode):
        await self.subscriptions[subscription].set_monitoring_mode(ua.MonitoringMode[mode])

    async def narrow(self, subscription, least_severity):
        """Changes the filter of the subscription's one event item, and gives that item's id."""
        (item,) = self.subscriptions[subscription]._monitored_items.values()
        wanted = ua.MonitoringParameters(item.client_handle, Filter=await self.event_filter(least_severity))
        asked = ua.ModifyMonitoredItemsParameters(
            subscription, ua.TimestampsToReturn.Both, [ua.MonitoredItemModifyRequest(item.server_handle, wanted)]
        )
        (await self.client.uaclient.modify_monitored_items(asked))[0].StatusCode.check()
        return item.server_handle

    async def received(self, subscription):
        return self.inboxes[subscription].received

    async def take_over(self, subscription):
        asked = ua.TransferSubscriptionsParameters([subscription], True)
        return (await self.client.uaclient.transfer_subscriptions(asked))[0].StatusCode

    async def become(self, user, password):
        await self.client.activate_session(user, password)

    async def history(self, node, details, point, release=False):
        wanted = ua.HistoryReadValueId(self.id(node), ContinuationPoint=bytes.fromhex(point) if point else None)
        asked = ua.HistoryReadParameters(details, ua.TimestampsToReturn.Both, release, [wanted])
        result = (await self.client.uaclient.history_read(asked))[0]
        return result, {
            "status": plain(result.StatusCode),
            "point": result.ContinuationPoint.hex() if result.ContinuationPoint else None,
            "values": plain(getattr(result.HistoryData, "DataValues", [])),
        }

    async def raw(self, node, start=None, end=None, count=0, bounds=False, point=None, release=False):
        details = ua.ReadRawModifiedDetails(False, moment(start), moment(end), count, bounds)
        return (await self.history(node, details, point, release))[1]

    async def processed(self, node, start, end, interval, aggregate, point=None):
        function = self.id("ua:AggregateFunction_" + aggregate)
        details = ua.ReadProcessedDetails(moment(start), moment(end), interval, [function])
        return (await self.history(node, details, point))[1]

    async def at_times(self, node, times):
        return (await self.history(node, ua.ReadAtTimeDetails([moment(time) for time in times], True), None))[1]

    async def past_events(self, node, start=None, end=None, count=0, point=None, least_severity=0):
        chosen = await self.event_filter(least_severity)
        result, reply = await self.history(node, ua.ReadEventDetails(count, moment(start), moment(end), chosen), point)
        names = ["/".join(part.Name for part in clause.BrowsePath) or "NodeId" for clause in chosen.SelectClauses]
        events = getattr(result.HistoryData, "Events", [])
        return {**reply, "values": [dict(zip(names, plain(event.EventFields))) for event in events]}

    async def close(self):
        await self.client.disconnect()


class Peer:
    def __init__(self, folder):
        self.folder = folder
        self.sessions = []

    async def certificate(self, name):
        await setup_self_signed_certificate(
            self.folder / f"{name}.pem",
            self.folder / f"{name}.der",
            f"urn:{name}.example",
            "localhost",
            [ExtendedKeyUsageOID.CLIENT_AUTH],
            {"organizationName": name},
        )
        return str(self.folder / f"{name}.der")

    async def connect(self, url, certificate, policy, mode="SignAndEncrypt", user=None, password=None, uri=None, clear=False):
        client = Client(url, timeout=TIMEOUT_SECONDS, watchdog_intervall=3600)
        client.application_uri = uri or f"urn:{certificate}.example"
        if policy != "None":
            await client.set_security(
                getattr(security_policies, "SecurityPolicy" + policy),
                self.folder / f"{certificate}.der",
                self.folder / f"{certificate}.pem",
                server_certificate=(await Client(url).connect_and_get_server_endpoints())[0].ServerCertificate,
                mode=ua.MessageSecurityMode[mode],
            )
        if user:
            client.set_user(user)
            client.set_password(password)
        if clear:
            client._encrypt_password = lambda secret, _policy: (secret.encode(), None)
        await client.connect()
        self.sessions.append(Session(client, await client.get_namespace_index("urn:permeate")))
        return len(self.sessions) - 1

    async def endpoints(self, url):
        return await Client(url, timeout=TIMEOUT_SECONDS).connect_and_get_server_endpoints()

    async def servers(self, url):
        return await Client(url, timeout=TIMEOUT_SECONDS).connect_and_find_servers()


async def serve(peer):
    while line := await asyncio.to_thread(sys.stdin.readline):
        request = json.loads(line)
        target = peer if request["session"] is None else peer.sessions[request["session"]]
        try:
            reply = {"result": plain(await getattr(target, request["method"])(**request["arguments"]))}
        except ua.UaStatusCodeError as refusal:
            reply = {"refused": status_name(refusal.code)}
        except Exception as failure:
            reply = {"refused": repr(failure)}
        print(json.dumps(reply), flush=True)


logging.disable(logging.CRITICAL)
asyncio.run(serve(Peer(Path(sys.argv[1]))))
