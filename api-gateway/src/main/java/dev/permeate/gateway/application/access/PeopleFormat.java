package dev.permeate.gateway.application.access;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.bus.revision.RevisionFormat;
import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.Grant;
import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.access.SecretBox;
import dev.permeate.contracts.load.SealedText;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.revision.ChangeList;
import dev.permeate.contracts.revision.ThreeWayMerge;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The users and tokens as revisions hold them: each by its name, with its hash sealed. */
record PeopleFormat(SecretBox box) implements RevisionFormat {
    /** A section of the document. */
    enum Kind {
        USER("users", "password_hash"),
        TOKEN("tokens", "sha256");

        final String section;
        final String secretKey;

        Kind(String section, String secretKey) {
            this.section = section;
            this.secretKey = secretKey;
        }

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    JsonNode of(Access file) {
        ObjectNode people = empty();
        file.users().forEach((name, user) -> {
            setGrant(people, Kind.USER, name, user.grant());
            setSecret(people, Kind.USER, name, user.passwordHash());
        });
        file.tokens().forEach((digest, token) -> {
            setGrant(people, Kind.TOKEN, token.name(), token.grant());
            setSecret(people, Kind.TOKEN, token.name(), digest);
        });
        return people;
    }

    /** The file's other settings, with these people. One whose hash cannot be opened is left out. */
    Access applyTo(Access file, JsonNode people, Runnable onUnreadable) {
        Map<String, Access.User> users = new LinkedHashMap<>();
        Map<String, Access.Token> tokens = new LinkedHashMap<>();
        people.path(Kind.USER.section)
                .forEachEntry((name, entry) -> secret(Kind.USER, name, entry)
                        .ifPresentOrElse(
                                hash -> users.put(name, new Access.User(name, hash, grant(entry))), onUnreadable));
        people.path(Kind.TOKEN.section)
                .forEachEntry((name, entry) -> secret(Kind.TOKEN, name, entry)
                        .ifPresentOrElse(
                                digest -> tokens.put(digest, new Access.Token(name, grant(entry))), onUnreadable));
        return new Access(
                users,
                tokens,
                file.trustedNetworks(),
                file.trustedProxies(),
                file.allowedOrigins(),
                file.allowedHosts(),
                file.ldap(),
                file.oidc());
    }

    static void setGrant(ObjectNode people, Kind kind, String name, Grant grant) {
        ObjectNode entry = people.withObjectProperty(kind.section).withObjectProperty(name);
        entry.set("roles", Json.tree(new TreeSet<>(grant.roles())));
        entry.remove("units");
        if (grant.units() != null) {
            entry.set("units", Json.tree(new TreeSet<>(grant.units())));
        }
    }

    void setSecret(ObjectNode people, Kind kind, String name, String hash) {
        people.withObjectProperty(kind.section)
                .withObjectProperty(name)
                .put(kind.secretKey, box.seal(place(kind, name), hash));
    }

    static Grant grant(JsonNode entry) {
        Set<String> roles = texts(entry.path("roles"));
        return new Grant(
                Stream.of(Role.values())
                        .filter(role -> roles.contains(role.text()))
                        .collect(Collectors.toSet()),
                entry.has("units") ? texts(entry.path("units")) : null);
    }

    /** A hash in clear is not taken, so that only a holder of the key can make a login. */
    private Optional<String> secret(Kind kind, String name, JsonNode entry) {
        return Optional.of(entry.path(kind.secretKey).asText())
                .filter(SealedText::isSealed)
                .flatMap(text -> box.open(place(kind, name), text));
    }

    private static String place(Kind kind, String name) {
        return kind.section + "\n" + name;
    }

    private static Set<String> texts(JsonNode list) {
        return list.valueStream().map(JsonNode::asText).collect(Collectors.toSet());
    }

    @Override
    public String fileName() {
        return "the access file";
    }

    @Override
    public ObjectNode empty() {
        ObjectNode people = Json.MAPPER.createObjectNode();
        Stream.of(Kind.values()).forEach(kind -> people.putObject(kind.section));
        return people;
    }

    @Override
    public JsonNode merge(JsonNode base, JsonNode edited, JsonNode current) {
        return ThreeWayMerge.of(base, edited, current);
    }

    /** Entries do not refer to one another, so whatever a merge gives can be used. */
    @Override
    public void check(JsonNode content) {}

    @Override
    public List<String> changes(JsonNode before, JsonNode after) {
        return ChangeList.between(
                before, after, (section, name) -> (section.equals(Kind.USER.section) ? "user " : "token ") + name);
    }
}
