package dev.permeate.gateway.application.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.unboundid.ldap.sdk.Attribute;
import com.unboundid.ldap.sdk.Entry;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccountStatusTest {
    /** To Windows, 132223104000000000. */
    private static final Instant NOW = Instant.parse("2020-01-01T00:00:00Z");

    @ParameterizedTest
    @CsvSource({
        "userAccountControl, 512, open",
        "userAccountControl, 66048, open",
        "userAccountControl, 514, disabled",
        "useraccountcontrol, 66050, disabled",
        "userAccountControl, yes, cannot be read",
        "accountExpires, 0, open",
        "accountExpires, 9223372036854775807, open",
        "accountExpires, 132223104010000000, open",
        "accountExpires, 132223104000000000, expired",
        "nsAccountLock, FALSE, open",
        "nsAccountLock, True, disabled",
        "pwdAccountLockedTime, 000001010000Z, locked",
        "pwdAccountLockedTime, 20191231235900Z, locked",
        "pwdEndTime, 20200101000001Z, open",
        "pwdEndTime, 20200101005959+0100, expired",
        "krbPrincipalExpiration, 20191231000000Z, expired",
        "krbPrincipalExpiration, soon, cannot be read"
    })
    void anAttributeClosesAnAccountOrLeavesItOpen(String attribute, String value, String state) {
        Entry user = new Entry("uid=mate,dc=example", new Attribute(attribute, value));

        assertThat(AccountStatus.whyClosed(user, NOW).orElse("open")).contains(state);
    }
}
