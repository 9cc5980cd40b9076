package dev.permeate.contracts.access;

import dev.permeate.contracts.load.SealedText;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * Seals secrets, so that they can stand on a topic and in a reply. The same secret in the same place always gives the
 * same text, so sealed settings can be compared and merged without being opened.
 *
 * <p>With a key, a secret is encrypted with AES-GCM under a nonce derived from it. Without one it is replaced by a digest,
 * which only a process that has read the same secret from its own file can turn back.
 */
public final class SecretBox {
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;

    private final @Nullable String key;
    private final Map<String, String> digested = new ConcurrentHashMap<>();

    /** @param key shared by the services that need the secrets; null if they have none */
    public SecretBox(@Nullable String key) {
        this.key = key;
    }

    /** Whether another service can open what this one seals. */
    public boolean hasKey() {
        return key != null;
    }

    /** @param place says what the secret is for. It opens only for the same place */
    public String seal(String place, String secret) {
        byte[] nonce = Arrays.copyOf(
                Digests.hmacSha256(derived("nonce"), bytes(place.length() + ":" + place + secret)), NONCE_BYTES);
        if (key == null) {
            String digest = SealedText.DIGESTED + encode(nonce);
            digested.put(digest + place, secret);
            return digest;
        }
        try {
            byte[] encrypted = cipher(Cipher.ENCRYPT_MODE, nonce, place).doFinal(bytes(secret));
            return SealedText.ENCRYPTED
                    + encode(ByteBuffer.allocate(NONCE_BYTES + encrypted.length)
                            .put(nonce)
                            .put(encrypted)
                            .array());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JVM has AES-GCM", e);
        }
    }

    /** Text that is not sealed is given as it is. Empty if it was sealed with another key, or for another place. */
    public Optional<String> open(String place, String text) {
        if (!SealedText.isSealed(text)) {
            return Optional.of(text);
        } else if (key == null || text.startsWith(SealedText.DIGESTED)) {
            return Optional.ofNullable(digested.get(text + place));
        }
        try {
            byte[] sealed = Base64.getUrlDecoder().decode(text.substring(SealedText.ENCRYPTED.length()));
            byte[] secret = cipher(Cipher.DECRYPT_MODE, Arrays.copyOf(sealed, NONCE_BYTES), place)
                    .doFinal(sealed, NONCE_BYTES, sealed.length - NONCE_BYTES);
            return Optional.of(new String(secret, StandardCharsets.UTF_8));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private Cipher cipher(int mode, byte[] nonce, String place) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, new SecretKeySpec(derived("encryption"), "AES"), new GCMParameterSpec(TAG_BITS, nonce));
        cipher.updateAAD(bytes(place));
        return cipher;
    }

    private byte[] derived(String purpose) {
        return Digests.hmacSha256(bytes(purpose), bytes(Objects.requireNonNullElse(key, "")));
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
