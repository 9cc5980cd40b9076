package dev.permeate.gateway.opcua.node;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import dev.permeate.contracts.expression.ValueKind;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.opcua.session.StatusMapping;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.jspecify.annotations.Nullable;

/** The OPC UA type of a tag's values, and the conversion to it and from it. */
@SuppressWarnings("ImmutableEnumChecker") // A NodeId never changes.
public enum ValueType {
    BOOLEAN(NodeIds.Boolean, Boolean.class),
    INT16(NodeIds.Int16, Short.class),
    UINT16(NodeIds.UInt16, UShort.class),
    INT32(NodeIds.Int32, Integer.class),
    UINT32(NodeIds.UInt32, UInteger.class),
    INT64(NodeIds.Int64, Long.class),
    UINT64(NodeIds.UInt64, ULong.class),
    FLOAT(NodeIds.Float, Float.class),
    DOUBLE(NodeIds.Double, Double.class),
    STRING(NodeIds.String, String.class);

    private final NodeId id;
    private final Class<?> javaType;

    ValueType(NodeId id, Class<?> javaType) {
        this.id = id;
        this.javaType = javaType;
    }

    /** A number that is scaled no longer fits the type that it has in the PLC. */
    public static ValueType of(Tag tag) {
        if (tag.scale().compareTo(BigDecimal.ONE) != 0 || tag.offset().signum() != 0) {
            return DOUBLE;
        }
        return switch (tag.type()) {
            case BOOL -> BOOLEAN;
            case INT8, INT16 -> INT16;
            case UINT8, UINT16, BCD16 -> UINT16;
            case INT32 -> INT32;
            case UINT32, BCD32 -> UINT32;
            case INT64 -> INT64;
            case UINT64 -> UINT64;
            case FLOAT32 -> FLOAT;
            case FLOAT64 -> DOUBLE;
            case STRING -> STRING;
        };
    }

    static ValueType of(ValueKind kind) {
        return switch (kind) {
            case BOOL -> BOOLEAN;
            case TEXT -> STRING;
            case NUMBER, UNKNOWN -> DOUBLE;
        };
    }

    NodeId id() {
        return id;
    }

    public boolean isNumber() {
        return this != BOOLEAN && this != STRING;
    }

    /** Null if this type cannot hold the value. */
    public @Nullable Object encode(Object value) {
        if (!isNumber() || !(value instanceof Number number)) {
            return javaType.isInstance(value) ? value : null;
        }
        if (this == DOUBLE || this == FLOAT) {
            return this == DOUBLE ? (Object) number.doubleValue() : (Object) number.floatValue();
        }
        try {
            return encodeWhole(
                    number instanceof Long whole
                            ? BigInteger.valueOf(whole)
                            : new BigDecimal(number.toString()).toBigIntegerExact());
        } catch (ArithmeticException | NumberFormatException outOfRange) {
            return null;
        }
    }

    /** The value as the rest of Permeate holds it. As the standard asks, it must have exactly this type. */
    public Object decode(@Nullable Object value) {
        if (value == null || !javaType.isInstance(value)) {
            throw StatusMapping.refusal(
                    StatusCodes.Bad_TypeMismatch, "The value must have the variable's own data type");
        }
        if (value instanceof ULong whole) {
            return whole.longValue() >= 0 ? (Object) whole.longValue() : whole.toBigInteger();
        }
        if (this == DOUBLE || this == FLOAT) {
            // Through its text, so that the Float 0.1 is 0.1 and not 0.10000000149.
            double decimal = Double.parseDouble(value.toString());
            if (!Double.isFinite(decimal)) {
                throw new Refusal.Invalid("invalid_value", "The value must be a finite number").exception();
            }
            return decimal;
        }
        return value instanceof Number whole ? (Object) whole.longValue() : value;
    }

    private Object encodeWhole(BigInteger whole) {
        return switch (this) {
            case INT16 -> (Object) whole.shortValueExact();
            case UINT16 -> ushort(whole.intValueExact());
            case INT32 -> (Object) whole.intValueExact();
            case UINT32 -> uint(whole.longValueExact());
            case UINT64 -> ulong(whole);
            default -> (Object) whole.longValueExact();
        };
    }
}
