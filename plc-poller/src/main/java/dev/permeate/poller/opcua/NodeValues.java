package dev.permeate.poller.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import dev.permeate.contracts.address.NodeAddress;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.poller.typed.ItemReply;
import java.util.List;
import java.util.Objects;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.jspecify.annotations.Nullable;

/** Between Permeate's addresses and values and OPC UA's. */
final class NodeValues {
    private NodeValues() {}

    /** Null if the server has no such namespace. */
    static @Nullable NodeId nodeId(NodeAddress address, List<String> namespaces) {
        int index = address.namespace() == null ? address.index() : namespaces.indexOf(address.namespace());
        return index < 0 ? null : NodeId.parse("ns=" + index + ";" + address.kind() + "=" + address.identifier());
    }

    /** By its namespace's URI, which outlasts a restart of the server. */
    static NodeAddress address(NodeId node, List<String> namespaces) {
        int index = node.getNamespaceIndex().intValue();
        String name = node.withNamespaceIndex(ushort(0)).toParseableString().replaceFirst("^ns=0;", "");
        boolean byUri = index > 0 && index < namespaces.size();
        return new NodeAddress(
                byUri ? namespaces.get(index) : null, byUri ? 0 : index, name.charAt(0), name.substring(2));
    }

    static ItemReply decode(DataValue read) {
        if (!read.statusCode().isGood()) {
            return new ItemReply.Missing(
                    ServerStatuses.of(read.statusCode()), "the server says " + ServerStatuses.name(read.statusCode()));
        }
        Object value = read.value().value();
        String type = read.value().getDataType().map(OpcUaDataType::name).orElse("value");
        if (value instanceof Float single) {
            return ItemReply.ofBits(TagType.FLOAT32, Float.floatToIntBits(single), type);
        } else if (value instanceof Double decimal) {
            return ItemReply.ofBits(TagType.FLOAT64, Double.doubleToLongBits(decimal), type);
        } else if (value instanceof Number whole) {
            return ItemReply.ofBits(value instanceof ULong ? TagType.UINT64 : TagType.INT64, whole.longValue(), type);
        } else if (value instanceof Boolean || value instanceof String) {
            return new ItemReply.Held(value, type);
        } else if (value instanceof LocalizedText text) {
            return new ItemReply.Held(Objects.toString(text.text(), ""), type);
        }
        return value == null
                ? new ItemReply.Missing(Status.BAD_NO_DATA, "the server has no value for it")
                : new ItemReply.Missing(
                        Status.BAD_NOT_SUPPORTED,
                        "it is " + (value.getClass().isArray() ? "an array" : "a " + type) + ", which no tag can hold");
    }

    static Variant encode(TagType type, Object raw) {
        if (!(raw instanceof Number number)) {
            return new Variant(raw);
        }
        return switch (type) {
            case INT8 -> Variant.ofSByte(number.byteValue());
            case UINT8 -> Variant.ofByte(ubyte(number.intValue()));
            case INT16 -> Variant.ofInt16(number.shortValue());
            case UINT16 -> Variant.ofUInt16(ushort(number.intValue()));
            case INT32 -> Variant.ofInt32(number.intValue());
            case UINT32 -> Variant.ofUInt32(uint(number.longValue()));
            case INT64 -> Variant.ofInt64(number.longValue());
            case UINT64 -> Variant.ofUInt64(ulong(number.longValue()));
            case FLOAT32 -> Variant.ofFloat(number.floatValue());
            default -> Variant.ofDouble(number.doubleValue());
        };
    }

    /** The type of tag that holds this value exactly; null if there is none. */
    static @Nullable TagType typeOf(OpcUaDataType type) {
        return switch (type) {
            case Boolean -> TagType.BOOL;
            case SByte -> TagType.INT8;
            case Byte -> TagType.UINT8;
            case Int16 -> TagType.INT16;
            case UInt16 -> TagType.UINT16;
            case Int32 -> TagType.INT32;
            case UInt32 -> TagType.UINT32;
            case Int64 -> TagType.INT64;
            case UInt64 -> TagType.UINT64;
            case Float -> TagType.FLOAT32;
            case Double -> TagType.FLOAT64;
            case String, LocalizedText -> TagType.STRING;
            default -> null;
        };
    }
}
