package dev.permeate.gateway.application.access;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPConnectionOptions;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPSearchException;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchResultEntry;
import com.unboundid.ldap.sdk.SearchScope;
import com.unboundid.ldap.sdk.extensions.StartTLSExtendedRequest;
import com.unboundid.util.ssl.HostNameSSLSocketVerifier;
import com.unboundid.util.ssl.PEMFileTrustManager;
import com.unboundid.util.ssl.SSLUtil;
import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.Grant;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Blocking calls to the directory, each on a connection of its own. Filters are built as objects, never from text. */
record LdapClient(Access.Ldap ldap, LimitedLog warnings) {
    private static final int TIMEOUT_MILLIS = 5000;
    private static final int LDAP_PORT = 389;
    private static final int LDAPS_PORT = 636;

    /** These results mean that one group cannot be read, and not that the directory is down. */
    private static final Set<ResultCode> GROUP_OUT_OF_REACH = Set.of(
            ResultCode.REFERRAL,
            ResultCode.NO_SUCH_OBJECT,
            ResultCode.INVALID_DN_SYNTAX,
            ResultCode.INSUFFICIENT_ACCESS_RIGHTS,
            ResultCode.UNWILLING_TO_PERFORM);

    /**
     * @param name as the directory spells it
     * @param whyClosed null unless the account is disabled, locked or expired
     */
    record Member(
            String dn,
            String name,
            List<Grant> grants,
            @Nullable String whyClosed) {}

    /** Empty unless exactly one entry has that name. */
    Optional<Member> find(String name, Instant now) {
        String[] wanted = Stream.concat(Stream.of(ldap.userAttribute(), "memberOf"), AccountStatus.ATTRIBUTES.stream())
                .toArray(String[]::new);
        try (LDAPConnection connection = connect()) {
            if (ldap.bindDn() != null) {
                connection.bind(ldap.bindDn(), ldap.bindPassword());
            }
            List<SearchResultEntry> found = connection
                    .search(
                            ldap.baseDn(),
                            SearchScope.SUB,
                            Filter.createEqualityFilter(ldap.userAttribute(), name),
                            wanted)
                    .getSearchEntries();
            if (found.size() != 1) {
                return Optional.empty();
            }
            SearchResultEntry user = found.get(0);
            String spelt = Objects.requireNonNullElse(user.getAttributeValue(ldap.userAttribute()), name);
            List<Grant> grants = new ArrayList<>();
            for (Access.Group group : ldap.groups()) {
                if (belongs(connection, user, spelt, group.name())) {
                    grants.add(group.grant());
                }
            }
            return Optional.of(new Member(
                    user.getDN(),
                    spelt,
                    grants,
                    AccountStatus.whyClosed(user, now).orElse(null)));
        } catch (LDAPException | GeneralSecurityException e) {
            throw unavailable(e);
        }
    }

    boolean accepts(Member member, String password) {
        try (LDAPConnection connection = connect()) {
            connection.bind(member.dn(), password);
            return true;
        } catch (LDAPException e) {
            // Any answer from the server itself is a refusal, whether the password is wrong, locked or expired.
            if (e.getResultCode().isConnectionUsable()) {
                return false;
            }
            throw unavailable(e);
        } catch (GeneralSecurityException e) {
            throw unavailable(e);
        }
    }

    /** Directories record membership on the user, or on the group in one of three ways. */
    private boolean belongs(LDAPConnection connection, SearchResultEntry user, String name, String group)
            throws LDAPException {
        for (String listed : Objects.requireNonNullElse(user.getAttributeValues("memberOf"), new String[0])) {
            if (DN.equals(listed, group)) {
                return true;
            }
        }
        Filter lists = Filter.createORFilter(
                Filter.createEqualityFilter("member", user.getDN()),
                Filter.createEqualityFilter("uniqueMember", user.getDN()),
                Filter.createEqualityFilter("memberUid", name));
        try {
            return connection.search(group, SearchScope.BASE, lists, "1.1").getEntryCount() > 0;
        } catch (LDAPSearchException e) {
            if (!GROUP_OUT_OF_REACH.contains(e.getResultCode())) {
                throw e;
            }
            warnings.log(group, "The group " + group + " cannot be read, so it counts only by memberOf: " + reason(e));
            return false;
        }
    }

    private LDAPConnection connect() throws LDAPException, GeneralSecurityException {
        LDAPConnectionOptions options = new LDAPConnectionOptions();
        options.setConnectTimeoutMillis(TIMEOUT_MILLIS);
        options.setResponseTimeoutMillis(TIMEOUT_MILLIS);
        options.setUseSynchronousMode(true);
        // Following a referral would hand a password to whichever server the directory names.
        options.setFollowReferrals(false);
        options.setSSLSocketVerifier(new HostNameSSLSocketVerifier(true, false));
        boolean ldaps = "ldaps".equals(ldap.url().getScheme());
        int port = ldap.url().getPort() >= 0 ? ldap.url().getPort() : ldaps ? LDAPS_PORT : LDAP_PORT;
        if (ldaps) {
            return new LDAPConnection(
                    tls().getSocketFactory(), options, ldap.url().getHost(), port);
        }
        LDAPConnection connection = new LDAPConnection(options, ldap.url().getHost(), port);
        try {
            if (ldap.startTls()
                    && !connection
                            .processExtendedOperation(new StartTLSExtendedRequest(tls()))
                            .getResultCode()
                            .equals(ResultCode.SUCCESS)) {
                throw new LDAPException(ResultCode.CONNECT_ERROR, "the server refused StartTLS");
            }
            return connection;
        } catch (LDAPException | GeneralSecurityException e) {
            connection.close();
            throw e;
        }
    }

    private SSLContext tls() throws GeneralSecurityException {
        Path caFile = ldap.caFile();
        return caFile == null
                ? SSLContext.getDefault()
                : new SSLUtil(new PEMFileTrustManager(caFile.toFile())).createSSLContext();
    }

    private RefusedException unavailable(Exception cause) {
        warnings.log(ldap.url(), "The directory at " + ldap.url() + " cannot be used: " + reason(cause));
        return LoginRefusals.unavailable("The directory");
    }

    private static String reason(Exception cause) {
        return cause instanceof LDAPException e && e.getResultCode().equals(ResultCode.REFERRAL)
                ? "it refers to another server, and referrals are not followed"
                : String.valueOf(cause.getMessage());
    }
}
