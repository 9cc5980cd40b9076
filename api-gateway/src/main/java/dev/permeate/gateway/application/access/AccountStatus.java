package dev.permeate.gateway.application.access;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.util.StaticUtils;
import java.text.ParseException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;

/** Tells from a directory's entry whether the account is closed: disabled, locked or expired. */
final class AccountStatus {
    /** Active Directory's ACCOUNTDISABLE flag. 514 is an ordinary account, 512, with it set. */
    private static final long DISABLED_FLAG = 2;
    /** Active Directory counts steps of 100 ns from here. */
    private static final Instant WINDOWS_EPOCH = Instant.parse("1601-01-01T00:00:00Z");

    private static final long WINDOWS_STEPS_PER_SECOND = 10_000_000;

    /** @param closes throws IllegalArgumentException for a value that it cannot read */
    private record Rule(String attribute, String state, BiPredicate<String, Instant> closes) {}

    private static final List<Rule> RULES = List.of(
            new Rule("userAccountControl", "disabled", (value, now) -> (Long.parseLong(value) & DISABLED_FLAG) != 0),
            new Rule("accountExpires", "expired", AccountStatus::windowsTimeHasCome),
            new Rule("nsAccountLock", "disabled", (value, now) -> value.equalsIgnoreCase("true")),
            new Rule("krbPrincipalExpiration", "expired", AccountStatus::timeHasCome),
            new Rule("pwdAccountLockedTime", "locked", (value, now) -> true),
            new Rule("pwdEndTime", "expired", AccountStatus::timeHasCome));

    /** Some are operational attributes, which a server sends only when asked for them by name. */
    static final List<String> ATTRIBUTES = RULES.stream().map(Rule::attribute).toList();

    private AccountStatus() {}

    /** Empty if the account is open. A value that cannot be read closes it. */
    static Optional<String> whyClosed(Entry user, Instant now) {
        for (Rule rule : RULES) {
            String value = user.getAttributeValue(rule.attribute());
            try {
                if (value != null && rule.closes().test(value.strip(), now)) {
                    return Optional.of("The directory's account is " + rule.state() + " (" + rule.attribute() + ")");
                }
            } catch (IllegalArgumentException e) {
                return Optional.of(
                        "The directory's account has a value that cannot be read (" + rule.attribute() + ")");
            }
        }
        return Optional.empty();
    }

    /** Zero means never. So does the largest number, which is some 29,000 years away. */
    private static boolean windowsTimeHasCome(String value, Instant now) {
        long steps = Long.parseLong(value);
        return steps > 0 && !now.isBefore(WINDOWS_EPOCH.plusSeconds(steps / WINDOWS_STEPS_PER_SECOND));
    }

    private static boolean timeHasCome(String value, Instant now) {
        try {
            return !now.isBefore(StaticUtils.decodeGeneralizedTime(value).toInstant());
        } catch (ParseException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
