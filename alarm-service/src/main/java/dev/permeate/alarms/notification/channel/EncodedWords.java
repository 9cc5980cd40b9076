package dev.permeate.alarms.notification.channel;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** Writes any text in the printable ASCII that a header may hold, as RFC 2047 lays down. */
final class EncodedWords {
    /** With its wrapping and "Subject: ", a word of this many bytes stays within the 76 characters of a line. */
    private static final int MAX_WORD_BYTES = 39;

    private static final Pattern PRINTABLE = Pattern.compile("[\\x20-\\x7e]*");

    private EncodedWords() {}

    /** @param separator between words: a space, or a line break and a space */
    static String of(String text, String separator) {
        if (PRINTABLE.matcher(text).matches() && !text.contains("=?")) {
            return text;
        }
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        // Each word is decoded alone, so no character may be split between two.
        text.codePoints().mapToObj(Character::toString).forEach(character -> {
            if (utf8(word + character).length > MAX_WORD_BYTES) {
                words.add(encode(word.toString()));
                word.setLength(0);
            }
            word.append(character);
        });
        words.add(encode(word.toString()));
        return String.join(separator, words);
    }

    private static String encode(String word) {
        return "=?UTF-8?B?" + Base64.getEncoder().encodeToString(utf8(word)) + "?=";
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
