package dev.permeate.gateway.application.access;

import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.gateway.application.outgoing.Emitters;
import dev.permeate.gateway.application.refusal.Refusal;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Journals logins and refusals of access. It never sees a secret. */
@Singleton
final class AccessJournal {
    static final String ANONYMOUS = "anonymous";

    private static final int MAX_TEXT_CHARS = 200;

    /** Each outcome has its own allowance, so that a flood of one kind does not hide the others. */
    private record Writer(InetAddress from, EventDetails.Access.Outcome outcome, boolean known) {}

    private final AccessSource source;
    private final FleetSource fleet;
    private final Emitters emitters;
    private final MeterRegistry metrics;
    private final Clock clock;
    private final Allowance allowance = new Allowance(100, Duration.ofSeconds(1), System::nanoTime);

    AccessJournal(AccessSource source, FleetSource fleet, Emitters emitters, MeterRegistry metrics, Clock clock) {
        this.source = source;
        this.fleet = fleet;
        this.emitters = emitters;
        this.metrics = metrics;
        this.clock = clock;
    }

    void loggedIn(RequestSource from, String user) {
        write(from, EventDetails.Access.Outcome.LOGIN, user, "", "logged in", null);
    }

    void loggedOut(RequestSource from, String user) {
        write(from, EventDetails.Access.Outcome.LOGOUT, user, "", "logged out", null);
    }

    void changed(Caller caller, String what) {
        write(caller.from(), EventDetails.Access.Outcome.CHANGED, caller.name(), "", what, null);
    }

    /** People type passwords into the name field, so only a name that the access file lists is written down. */
    void loginFailed(RequestSource from, Credential credential, Refusal refusal) {
        String user = credential instanceof Credential.Password password
                        && source.current().users().containsKey(password.name())
                ? password.name()
                : ANONYMOUS;
        write(from, EventDetails.Access.Outcome.LOGIN_FAILED, user, "", "could not log in", refusal.message());
    }

    void refused(RequestSource from, String user, String unit, Refusal refusal) {
        write(
                from,
                EventDetails.Access.Outcome.REFUSED,
                user,
                fleet.current().unit(unit).isPresent() ? unit : "",
                "was refused",
                refusal.message());
    }

    private void write(
            RequestSource from,
            EventDetails.Access.Outcome outcome,
            String user,
            String unit,
            String what,
            @Nullable String reason) {
        metrics.counter("permeate.access", "outcome", outcome.text()).increment();
        InetAddress address = from.address();
        if (allowance.take(new Writer(address, outcome, !user.equals(ANONYMOUS)))) {
            EventDetails.Access details = new EventDetails.Access(
                    outcome,
                    address.getHostAddress(),
                    brief(from.action()),
                    brief(from.target()),
                    reason == null ? null : brief(reason));
            emitters.post(Event.of(
                    "access:" + UUID.randomUUID(),
                    unit,
                    clock.instant(),
                    brief(user),
                    brief(user) + " " + what + " from " + details.address(),
                    details));
        }
    }

    private static String brief(String text) {
        return JournalText.brief(text, MAX_TEXT_CHARS);
    }
}
