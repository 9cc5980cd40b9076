package dev.permeate.gateway.application.access;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.bus.revision.RevisionPublisher;
import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.AccessLoader;
import dev.permeate.contracts.access.Grant;
import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.access.SecretGenerator;
import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.gateway.application.access.PeopleFormat.Kind;
import dev.permeate.gateway.application.edit.EditQueue;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Lets an admin of every unit manage the users and tokens, and a user change their own password. */
@Singleton
public final class People {
    private static final int MAX_OF_A_KIND = 5000;

    /** @param units null for every unit */
    public record Person(
            String name, List<Role> roles, @Nullable List<String> units) {
        static Person of(String name, Grant grant) {
            return new Person(
                    name,
                    grant.roles().stream().sorted().toList(),
                    grant.units() == null
                            ? null
                            : grant.units().stream().sorted().toList());
        }
    }

    /** @param secret the token, or the password if Permeate made it up. It cannot be shown again */
    public record Added(Person person, @Nullable String secret) {}

    /** @param currentPassword asked for so that a phone left unlocked is not enough to take the account over */
    @Schema(additionalProperties = Schema.False.class)
    public record PasswordChange(
            @Schema(format = "password") String currentPassword,
            @Schema(format = "password") String password) {}

    private final EditQueue queue = new EditQueue("people-edits");
    private final Guard guard;
    private final AccessSource source;
    private final AccessJournal journal;
    private final Logins logins;

    People(Guard guard, AccessSource source, AccessJournal journal, Logins logins) {
        this.guard = guard;
        this.source = source;
        this.journal = journal;
        this.logins = logins;
    }

    public List<Person> users(Caller caller) {
        guard.requireEverywhere(caller, Role.ADMIN);
        return sorted(source.current().users().values().stream().map(user -> Person.of(user.name(), user.grant())));
    }

    public List<Person> tokens(Caller caller) {
        guard.requireEverywhere(caller, Role.ADMIN);
        return sorted(source.current().tokens().values().stream().map(token -> Person.of(token.name(), token.grant())));
    }

    public Uni<Added> addUser(Caller caller, Uni<PersonRequest> input) {
        return asAdmin(caller, input, request -> {
            String password = Objects.requireNonNullElseGet(request.password(), SecretGenerator::password);
            return new Added(
                    add(caller, Kind.USER, request, hash(password)), request.password() == null ? password : null);
        });
    }

    public Uni<Added> addToken(Caller caller, Uni<PersonRequest> input) {
        return asAdmin(caller, input, request -> {
            String token = SecretGenerator.token();
            return new Added(add(caller, Kind.TOKEN, withoutPassword(request), Access.digest(token)), token);
        });
    }

    public Uni<Person> changeUser(Caller caller, String name, Uni<PersonRequest> input) {
        return asAdmin(caller, input, request -> change(caller, Kind.USER, name, request));
    }

    public Uni<Person> changeToken(Caller caller, String name, Uni<PersonRequest> input) {
        return asAdmin(caller, input, request -> change(caller, Kind.TOKEN, name, withoutPassword(request)));
    }

    public Uni<Void> removeUser(Caller caller, String name) {
        return remove(caller, Kind.USER, name);
    }

    public Uni<Void> removeToken(Caller caller, String name) {
        return remove(caller, Kind.TOKEN, name);
    }

    /** Every session of the user ends with the old password. */
    public Uni<Void> changeOwnPassword(Caller caller, Uni<PasswordChange> input) {
        if (caller.source() != Caller.Source.FILE) {
            throw new Refusal.Forbidden("no_password", "Only a user of Permeate's own has a password to change here")
                    .exception();
        }
        guard.limit(caller, Rate.SETTINGS);
        return input.call(change -> confirm(caller, change.currentPassword()))
                .chain(change -> queue.run(() -> {
                    String hash = hash(change.password());
                    publish(caller, "changed their own password", people -> {
                        requireKnown(people, Kind.USER, caller.name());
                        source.format().setSecret(people, Kind.USER, caller.name(), hash);
                    });
                    return hash;
                }))
                .replaceWithVoid();
    }

    private Uni<Caller> confirm(Caller caller, String password) {
        Credential offered =
                new Credential.Password(caller.name(), password, caller.from().address(), false);
        return Uni.createFrom()
                .completionStage(logins.identify(offered, caller.from()))
                .onFailure(failure -> LoginRefusals.of(failure) instanceof Refusal.Unauthenticated)
                .transform(failure ->
                        new Refusal.Forbidden("wrong_password", "The current password is wrong").exception());
    }

    private interface Change<I, R> {
        R make(I input) throws TimeoutException, InterruptedException;
    }

    private <I, R> Uni<R> asAdmin(Caller caller, Uni<I> input, Change<I, R> change) {
        guard.admitAdmin(caller, Rate.SETTINGS);
        return input.chain(received -> queue.run(() -> change.make(received)));
    }

    private Person add(Caller caller, Kind kind, PersonRequest request, String hash)
            throws TimeoutException, InterruptedException {
        String name = checked(() -> AccessLoader.checkName(Objects.requireNonNullElse(request.name(), "")));
        if (name.equals(".") || name.equals("..")) {
            throw RefusedException.badRequest("A name cannot be just dots, since no address could name it");
        }
        Person person = Person.of(name, request.grant());
        publish(caller, "added the " + kind.word() + " " + describe(person), people -> {
            if (people.path(kind.section).has(name)) {
                throw new Refusal.Conflict("name_taken", "There is a " + kind.word() + " '" + name + "' already")
                        .exception();
            } else if (people.path(kind.section).size() >= MAX_OF_A_KIND) {
                throw new Refusal.Conflict(
                                "too_many", "There can be " + MAX_OF_A_KIND + " " + kind.section + " at most")
                        .exception();
            }
            PeopleFormat.setGrant(people, kind, name, request.grant());
            source.format().setSecret(people, kind, name, hash);
        });
        return person;
    }

    private Person change(Caller caller, Kind kind, String name, PersonRequest request)
            throws TimeoutException, InterruptedException {
        if (request.name() != null && !request.name().equals(name)) {
            throw RefusedException.badRequest(
                    "A name cannot be changed. Add a new " + kind.word() + ", and remove this one");
        }
        Optional<String> hash = Optional.ofNullable(request.password()).map(People::hash);
        Person person = Person.of(name, request.grant());
        publish(
                caller,
                (hash.isPresent() ? "set a new password for" : "changed") + " the " + kind.word() + " "
                        + describe(person),
                people -> {
                    requireKnown(people, kind, name);
                    PeopleFormat.setGrant(people, kind, name, request.grant());
                    hash.ifPresent(given -> source.format().setSecret(people, kind, name, given));
                });
        return person;
    }

    private Uni<Void> remove(Caller caller, Kind kind, String name) {
        return asAdmin(caller, Uni.createFrom().item(name), removed -> {
                    publish(caller, "removed the " + kind.word() + " " + name, people -> {
                        requireKnown(people, kind, name);
                        people.withObjectProperty(kind.section).remove(name);
                    });
                    return removed;
                })
                .replaceWithVoid();
    }

    private void publish(Caller caller, String what, Consumer<ObjectNode> edit)
            throws TimeoutException, InterruptedException {
        if (!source.format().box().hasKey()) {
            throw new Refusal.Unavailable(
                            "no_secrets_key",
                            "Nothing was changed: the gateways need PERMEATE_SECRETS_KEY to share users and tokens")
                    .exception();
        }
        source.publisher()
                .publish(caller.name(), (revision, before) -> {
                    ObjectNode after = before.deepCopy();
                    edit.accept(after);
                    requireAnAdminLeft(before, after);
                    return new RevisionPublisher.Edit(caller.name() + " " + what, after);
                })
                .ifPresent(published -> journal.changed(caller, what));
    }

    /** A token does not make up for the last admin who can log in to the console. */
    private static void requireAnAdminLeft(JsonNode before, JsonNode after) {
        boolean lastUser = hasAdmin(before, Kind.USER) && !hasAdmin(after, Kind.USER);
        boolean lastOfAll = hasAdmin(before, Kind.TOKEN) && !hasAdmin(after, Kind.TOKEN) && !hasAdmin(after, Kind.USER);
        if (lastUser || lastOfAll) {
            throw new Refusal.Conflict(
                            "last_admin", "This is the last admin of every unit. Make another user an admin first")
                    .exception();
        }
    }

    private static boolean hasAdmin(JsonNode people, Kind kind) {
        return people.path(kind.section)
                .valueStream()
                .map(PeopleFormat::grant)
                .anyMatch(grant -> grant.gives(Role.ADMIN) && grant.units() == null);
    }

    private static void requireKnown(JsonNode people, Kind kind, String name) {
        if (!people.path(kind.section).has(name)) {
            throw new Refusal.NotFound(
                            "unknown_" + kind.word(), "There is no " + kind.word() + " " + HistoryFailure.quote(name))
                    .exception();
        }
    }

    private static PersonRequest withoutPassword(PersonRequest request) {
        if (request.password() != null) {
            throw RefusedException.badRequest("A token has no password. Permeate makes the token itself");
        }
        return request;
    }

    private static String describe(Person person) {
        return person.name() + " (" + person.roles().stream().map(Role::text).collect(Collectors.joining(", ")) + " on "
                + (person.units() == null ? "every unit" : String.join(", ", person.units())) + ")";
    }

    private static String hash(String password) {
        return checked(() -> SecretGenerator.hash(password));
    }

    private static String checked(Supplier<String> check) {
        try {
            return check.get();
        } catch (IllegalArgumentException e) {
            throw RefusedException.badRequest(String.valueOf(e.getMessage()));
        }
    }

    private static List<Person> sorted(Stream<Person> people) {
        return people.sorted(Comparator.comparing(Person::name, String.CASE_INSENSITIVE_ORDER))
                .toList();
    }
}
