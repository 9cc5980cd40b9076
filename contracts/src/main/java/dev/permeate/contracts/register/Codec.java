package dev.permeate.contracts.register;

import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.profile.WordOrder;
import org.jspecify.annotations.Nullable;

/** Between a tag's value and its words on the wire. A word is 0 to 65535, or 0 or 1 in a table of bits. */
public final class Codec {
    private static final int LAST_LATIN_1 = 0xFF;

    private Codec() {}

    /**
     * @param offset where in {@code words} the tag begins
     * @return a Boolean, Long, BigInteger, Double or String; null for NaN, infinity or a bad BCD digit
     */
    public static @Nullable Object decode(Tag tag, int[] words, int offset) {
        Object raw = raw(tag, words, offset);
        return raw == null ? null : RawValues.scaled(tag, raw);
    }

    /** The same before scale and offset. */
    public static @Nullable Object raw(Tag tag, int[] words, int offset) {
        if (tag.type() == TagType.BOOL) {
            Integer bit = tag.bit();
            return (bit == null ? words[offset] : (words[offset] >> bit) & 1) != 0;
        }
        if (tag.type() == TagType.STRING) {
            return text(tag, words, offset);
        }
        long bits = 0;
        int size = tag.size();
        for (int i = 0; i < size; i++) {
            bits = (bits << Short.SIZE) | byteOrdered(tag, words[offset + position(tag, i)]);
        }
        return RawNumbers.fromBits(tag.type(), bits);
    }

    /**
     * @return the words to write; for a bool {0} or {1}, also where it is one bit of a register
     * @throws IllegalArgumentException with a reason for the user, if the tag cannot take the value
     */
    public static int[] encode(Tag tag, @Nullable Object value) {
        if (tag.type() == TagType.BOOL) {
            if (value instanceof Boolean on) {
                return new int[] {on ? 1 : 0};
            }
            throw new IllegalArgumentException(tag.name() + " takes true or false");
        }
        if (tag.type() == TagType.STRING) {
            if (value instanceof String text) {
                return words(tag, text);
            }
            throw new IllegalArgumentException(tag.name() + " takes text");
        }
        if (!(value instanceof Number number) || !Double.isFinite(number.doubleValue())) {
            throw new IllegalArgumentException(tag.name() + " takes a number");
        }
        long bits = RawNumbers.toBits(tag, number);
        int[] words = new int[tag.size()];
        for (int i = words.length - 1; i >= 0; i--) {
            words[position(tag, i)] = byteOrdered(tag, (int) bits);
            bits >>>= Short.SIZE;
        }
        return words;
    }

    /**
     * The value as a read would give it after a write, for a caller that has no use for the words.
     *
     * @throws IllegalArgumentException as {@link #encode} does
     */
    public static @Nullable Object asHeld(Tag tag, Object value) {
        int[] words = encode(tag, value);
        return value instanceof Number ? decode(tag, words, 0) : value;
    }

    /** Text ends at its length or its first NUL. Bytes are Latin-1. */
    private static String text(Tag tag, int[] words, int offset) {
        StringBuilder text = new StringBuilder(tag.length());
        for (int i = 0; i < tag.length(); i++) {
            int word = byteOrdered(tag, words[offset + i / 2]);
            char character = (char) (i % 2 == 0 ? word >> Byte.SIZE : word & 0xFF);
            if (character == 0) {
                break;
            }
            text.append(character);
        }
        return text.toString();
    }

    private static int[] words(Tag tag, String text) {
        if (text.length() > tag.length()) {
            throw new IllegalArgumentException(
                    tag.name() + " takes at most " + tag.length() + " characters, not " + text.length());
        }
        int[] words = new int[tag.size()];
        for (int i = 0; i < text.length(); i++) {
            char character = text.charAt(i);
            if (character == 0 || character > LAST_LATIN_1) {
                throw new IllegalArgumentException(tag.name() + " takes only Latin-1 characters other than NUL");
            }
            words[i / 2] |= byteOrdered(tag, i % 2 == 0 ? character << Byte.SIZE : character);
        }
        return words;
    }

    /** Where the i-th most significant word lies. */
    private static int position(Tag tag, int i) {
        return tag.order() == WordOrder.CDAB || tag.order() == WordOrder.DCBA ? tag.size() - 1 - i : i;
    }

    private static int byteOrdered(Tag tag, int word) {
        boolean swapped = tag.order() == WordOrder.BADC || tag.order() == WordOrder.DCBA;
        return (swapped ? Short.reverseBytes((short) word) : word) & 0xFFFF;
    }
}
