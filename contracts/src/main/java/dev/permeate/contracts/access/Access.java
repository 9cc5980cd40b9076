package dev.permeate.contracts.access;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The access file, loaded and checked.
 *
 * @param users by name
 * @param tokens by {@link #digest}
 * @param trustedProxies the only peers whose forwarded-for headers count
 * @param allowedOrigins other sites whose pages may call the API, as browsers write them in {@code Origin}
 * @param allowedHosts host names under which a trusted network may call the gateway
 */
public record Access(
        Map<String, User> users,
        Map<String, Token> tokens,
        List<TrustedNetwork> trustedNetworks,
        List<Network> trustedProxies,
        Set<String> allowedOrigins,
        Set<String> allowedHosts,
        @Nullable Ldap ldap,
        @Nullable Oidc oidc) {

    public static final Access NOBODY =
            new Access(Map.of(), Map.of(), List.of(), List.of(), Set.of(), Set.of(), null, null);

    /** What bcrypt reads of a password. A longer one is refused, not cut short. */
    public static final int MAX_PASSWORD_BYTES = 72;

    public record User(String name, String passwordHash, Grant grant) {
        @Override
        public String toString() {
            return name;
        }
    }

    public record Token(String name, Grant grant) {}

    public record TrustedNetwork(Network network, Grant grant) {}

    /** What the members of a directory's or an issuer's group may do. */
    public record Group(String name, Grant grant) {}

    /**
     * @param bindDn the account that searches for users; null to search anonymously
     * @param groups each named by its distinguished name
     * @param caFile certificates to trust in place of the JVM's
     */
    public record Ldap(
            URI url,
            boolean startTls,
            @Nullable Path caFile,
            String baseDn,
            @Nullable String bindDn,
            @Nullable String bindPassword,
            String userAttribute,
            List<Group> groups) {
        @Override
        public String toString() {
            return url.toString();
        }
    }

    /** @param groupsClaim a claim's name, or a dotted path to one */
    public record Oidc(String issuer, String audience, String nameClaim, String groupsClaim, List<Group> groups) {}

    /** A token as the file holds it: its SHA-256 in lower-case hexadecimal. */
    public static String digest(String token) {
        return HexFormat.of().formatHex(Digests.sha256(token.getBytes(StandardCharsets.UTF_8)));
    }
}
