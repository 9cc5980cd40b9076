package dev.permeate.gateway.application.access;

import static dev.permeate.gateway.application.access.TestLogins.password;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.unboundid.ldap.listener.InMemoryDirectoryServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.InMemoryListenerConfig;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedSearchRequest;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedSimpleBindResult;
import com.unboundid.ldap.listener.interceptor.InMemoryOperationInterceptor;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.Modification;
import com.unboundid.ldap.sdk.ModificationType;
import com.unboundid.util.ssl.KeyStoreKeyManager;
import com.unboundid.util.ssl.SSLUtil;
import dev.permeate.contracts.access.Role;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LdapUsersTest {
    private static final String PEOPLE = "ou=people,dc=fleet,dc=example";

    @TempDir
    static Path folder;

    private TestLogins door = new TestLogins();
    private InMemoryDirectoryServer server;
    /** Searches wait for it. */
    private volatile CompletableFuture<Boolean> answers = CompletableFuture.completedFuture(true);

    @BeforeAll
    static void makeCertificate() throws Exception {
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-alias",
                        "ldap",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=directory",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        folder.resolve("keys.p12").toString(),
                        "-storepass",
                        "changeit")
                .start();
        assertThat(keytool.waitFor()).isZero();
        byte[] certificate = KeyStore.getInstance(folder.resolve("keys.p12").toFile(), "changeit".toCharArray())
                .getCertificate("ldap")
                .getEncoded();
        Files.writeString(
                folder.resolve("ca.pem"),
                "-----BEGIN CERTIFICATE-----\n" + Base64.getMimeEncoder().encodeToString(certificate)
                        + "\n-----END CERTIFICATE-----\n");
    }

    @BeforeEach
    void startDirectory() throws Exception {
        SSLUtil tls = new SSLUtil(
                new KeyStoreKeyManager(folder.resolve("keys.p12").toFile(), "changeit".toCharArray(), "PKCS12", "ldap"),
                null);
        InetAddress loopback = InetAddress.getLoopbackAddress();
        InMemoryDirectoryServerConfig config = new InMemoryDirectoryServerConfig("dc=fleet,dc=example");
        config.setSchema(null);
        config.addInMemoryOperationInterceptor(new InMemoryOperationInterceptor() {
            @Override
            public void processSearchRequest(InMemoryInterceptedSearchRequest request) {
                answers.join();
            }

            /** As OpenLDAP does with a lock that has run out. */
            @Override
            public void processSimpleBindResult(InMemoryInterceptedSimpleBindResult result) {
                if (result.getRequest().getBindDN().startsWith("uid=mate")) {
                    setOnMate("pwdAccountLockedTime");
                }
            }
        });
        config.addAdditionalBindCredentials("cn=permeate", "search secret");
        config.setListenerConfigs(
                InMemoryListenerConfig.createLDAPConfig("plain", loopback, 0, tls.createSSLSocketFactory()),
                InMemoryListenerConfig.createLDAPSConfig("tls", loopback, 0, tls.createSSLServerSocketFactory(), null));
        server = new InMemoryDirectoryServer(config);
        server.add("dn: dc=fleet,dc=example", "objectClass: domain", "dc: fleet");
        server.add("dn: " + PEOPLE, "objectClass: organizationalUnit", "ou: people");
        for (String name : List.of("mate", "cook")) {
            server.add(
                    "dn: uid=" + name + "," + PEOPLE,
                    "objectClass: inetOrgPerson",
                    "uid: " + name,
                    "cn: " + name,
                    "sn: " + name,
                    "userPassword: " + name + " secret");
        }
        server.add(
                "dn: cn=crew,dc=fleet,dc=example",
                "objectClass: groupOfNames",
                "cn: crew",
                "member: uid=mate," + PEOPLE);
        server.add(
                "dn: cn=office,dc=fleet,dc=example",
                "objectClass: groupOfUniqueNames",
                "cn: office",
                "uniqueMember: uid=mate," + PEOPLE);
        server.startListening();
        use("ldap://127.0.0.1:" + server.getListenPort("plain"), "allow_plaintext: true");
    }

    @AfterEach
    void stopDirectory() {
        answers.complete(true);
        server.shutDown(true);
    }

    private void setOnMate(String attribute, String... values) {
        try {
            server.modify("uid=mate," + PEOPLE, new Modification(ModificationType.REPLACE, attribute, values));
        } catch (LDAPException e) {
            throw new IllegalStateException(e);
        }
    }

    private Credential matesCookie() {
        return new Credential.SessionToken(
                door.authenticator.beginSession(door.admit(password("mate", "mate secret")), "boat.example"),
                "boat.example");
    }

    private void use(String url, String security) {
        door.file("""
                ldap:
                  url: %s
                  %s
                  base_dn: "%s"
                  bind_dn: cn=permeate
                  bind_password: search secret
                  groups:
                    - {group: "CN=Crew,DC=fleet,DC=example", roles: [operate], units: [aurora]}
                    - {group: "cn=office,dc=fleet,dc=example", roles: [read]}
                    - {group: "cn=gone,dc=fleet,dc=example", roles: [admin]}
                """.formatted(url, security, PEOPLE));
    }

    @Test
    void eachGroupGivesItsRolesOnItsOwnUnits() {
        Caller mate = door.admit(password("MATE", "mate secret"));

        assertThat(mate.name()).isEqualTo("mate");
        assertThat(List.of(
                        mate.has(Role.OPERATE, "aurora"),
                        mate.has(Role.OPERATE, "borealis"),
                        mate.sees("borealis"),
                        mate.has(Role.ADMIN)))
                .containsExactly(true, false, true, false);
        assertThat(door.admit(password("cook", "cook secret")).grants()).isEmpty();
    }

    @Test
    void emptyAndWrongPasswordsAndNamesWithFilterSyntaxAreRefused() {
        assertThat(List.of(
                        password("mate", ""),
                        password("mate", "cook secret"),
                        password("m*", "mate secret"),
                        password("mate)(uid=*", "mate secret"),
                        password("nobody", "x")))
                .extracting(door::status)
                .containsOnly(401);
    }

    @Test
    void tlsWorksWithTheDirectorysCertificateAndNotWithout() {
        String ca = "ca_file: " + folder.resolve("ca.pem");
        use("ldaps://127.0.0.1:" + server.getListenPort("tls"), ca);
        assertThat(door.status(password("mate", "mate secret"))).isEqualTo(200);

        use("ldap://127.0.0.1:" + server.getListenPort("plain"), ca + "\n  start_tls: true");
        assertThat(door.status(password("mate", "mate secret"))).isEqualTo(200);

        use("ldaps://localhost:" + server.getListenPort("tls"), ca);
        assertThat(door.status(password("mate", "mate secret")))
                .as("another name")
                .isEqualTo(503);

        use("ldaps://127.0.0.1:" + server.getListenPort("tls"), "");
        assertThat(door.status(password("mate", "mate secret")))
                .as("an unknown authority")
                .isEqualTo(503);
    }

    @Test
    void aUserWhoLeavesTheDirectoryLosesTheirCookie() throws Exception {
        Credential cookie = matesCookie();
        assertThat(door.status(cookie)).isEqualTo(200);

        server.delete("uid=mate," + PEOPLE);
        door.pass(Duration.ofSeconds(31));

        await().until(() -> door.status(cookie) == 401);
    }

    @Test
    void anIdleUsersFirstRequestAlreadyFindsTheAccountDisabled() {
        Credential cookie = matesCookie();
        setOnMate("userAccountControl", "514");
        door.pass(Duration.ofMinutes(4));

        assertThat(door.status(cookie)).isEqualTo(401);
        assertThat(door.status(password("mate", "mate secret"))).isEqualTo(401);
        assertThat(door.logins).hasValue(1);
    }

    @Test
    void openingAnAccountAgainDoesNotBringBackItsOldLogin() {
        Credential cookie = matesCookie();
        setOnMate("nsAccountLock", "true");
        door.pass(Duration.ofSeconds(31));
        assertThat(door.status(cookie)).isEqualTo(401);

        setOnMate("nsAccountLock");
        door.pass(Duration.ofSeconds(31));

        assertThat(door.status(matesCookie())).isEqualTo(200);
        assertThat(door.status(cookie)).isEqualTo(401);
    }

    @Test
    void anAccountExpiresWithNoChangeToItsEntry() {
        Instant end = door.instant().plus(Duration.ofDays(1));
        setOnMate("accountExpires", (end.getEpochSecond() + 11_644_473_600L) + "0000000");
        Credential cookie = matesCookie();

        door.pass(Duration.ofHours(23));
        assertThat(door.status(cookie)).isEqualTo(200);
        door.pass(Duration.ofHours(1));
        assertThat(door.status(cookie)).isEqualTo(401);
    }

    @Test
    void aRememberedPasswordStillLiftsALockThatHasRunOut() {
        Credential cookie = matesCookie();
        setOnMate("pwdAccountLockedTime", "20200101000000Z");
        door.pass(Duration.ofSeconds(31));
        await().until(() -> door.status(cookie) == 401);

        assertThat(door.status(password("mate", "mate secret"))).isEqualTo(200);
    }

    @Test
    void aDirectoryThatHangsKeepsNoKnownUserOut() {
        door = new TestLogins(LdapUsers.PATIENCE);
        use("ldap://127.0.0.1:" + server.getListenPort("plain"), "allow_plaintext: true");
        Credential cookie = matesCookie();
        setOnMate("userAccountControl", "514");
        answers = new CompletableFuture<>();
        door.pass(Duration.ofSeconds(31));

        assertThat(door.status(cookie)).isEqualTo(200);

        answers.complete(true);
        await().until(() -> door.status(cookie) == 401);
    }

    @Test
    void anOutageSparesThoseAlreadyInForAWhileAndIsNoWrongPassword() {
        door.admit(password("mate", "mate secret"));
        server.shutDown(true);
        door.pass(Duration.ofMinutes(1));

        assertThat(door.status(password("mate", "mate secret"))).isEqualTo(200);
        assertThat(door.status(password("cook", "cook secret"))).isEqualTo(503);
    }
}
