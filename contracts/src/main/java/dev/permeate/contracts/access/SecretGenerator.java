package dev.permeate.contracts.access;

import at.favre.lib.crypto.bcrypt.BCrypt;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.util.stream.Collectors;

/** Makes passwords and tokens, and hashes passwords. */
public final class SecretGenerator {
    private static final int MIN_PASSWORD_CHARS = 8;
    private static final int BCRYPT_COST = 10;
    /** Without the characters that people mistake for one another on a phone. */
    private static final String ALPHABET = "abcdefghjkmnpqrstuvwxyzABCDEFGHJKMNPQRSTUVWXYZ23456789";

    private static final SecureRandom RANDOM = new SecureRandom();

    private SecretGenerator() {}

    public static String password() {
        return random(20);
    }

    public static String token() {
        return "pmt_" + random(44);
    }

    /** @throws IllegalArgumentException if it is too short or too long */
    public static String hash(String password) {
        if (password.length() < MIN_PASSWORD_CHARS
                || password.getBytes(StandardCharsets.UTF_8).length > Access.MAX_PASSWORD_BYTES) {
            throw new IllegalArgumentException("A password must have at least " + MIN_PASSWORD_CHARS
                    + " characters, and " + Access.MAX_PASSWORD_BYTES + " bytes at most.");
        }
        return BCrypt.withDefaults().hashToString(BCRYPT_COST, password.toCharArray());
    }

    private static String random(int length) {
        return RANDOM.ints(length, 0, ALPHABET.length())
                .mapToObj(i -> ALPHABET.substring(i, i + 1))
                .collect(Collectors.joining());
    }
}
