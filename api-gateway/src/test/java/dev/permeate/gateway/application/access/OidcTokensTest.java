package dev.permeate.gateway.application.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import dev.permeate.contracts.access.Role;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OidcTokensTest {
    private final TestLogins door = new TestLogins();
    private HttpServer server;
    private ECKey key;
    private String issuer;

    @BeforeEach
    void startIssuer() throws Exception {
        key = new ECKeyGenerator(Curve.P_256).keyID("one").generate();
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        issuer = "http://127.0.0.1:" + server.getAddress().getPort() + "/fleet";
        serve("/fleet/.well-known/openid-configuration", "{\"jwks_uri\":\"" + issuer + "/keys\"}");
        serve("/fleet/keys", new JWKSet(key).toString());
        server.start();
        door.file(
                "oidc: {issuer: \"%s\", audience: permeate, groups_claim: realm_access.roles, groups: [{group: engineers, roles: [read, tune]}]}"
                        .formatted(issuer));
    }

    @AfterEach
    void stopIssuer() {
        server.stop(0);
    }

    private void serve(String path, String body) {
        server.createContext(path, exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(body.getBytes(StandardCharsets.UTF_8));
            exchange.close();
        });
    }

    private JWTClaimsSet.Builder claims() {
        return new JWTClaimsSet.Builder()
                .issuer(issuer)
                .audience("permeate")
                .subject("1234")
                .claim("preferred_username", "engineer")
                .claim("realm_access", Map.of("roles", List.of("engineers", "admin")))
                .expirationTime(Date.from(Instant.now().plus(Duration.ofHours(1))));
    }

    private static Credential signed(JWTClaimsSet.Builder claims, ECKey with) throws JOSEException {
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.ES256).keyID(with.getKeyID()).build(), claims.build());
        token.sign(new ECDSASigner(with));
        return new Credential.Bearer(token.serialize());
    }

    @Test
    void aTokenGivesTheRolesOfItsMappedGroupsUntilItExpires() throws Exception {
        Credential token = signed(claims(), key);
        Caller caller = door.admit(token);

        assertThat(caller.name()).isEqualTo("engineer");
        assertThat(caller.has(Role.TUNE)).isTrue();
        assertThat(caller.has(Role.OPERATE))
                .as("a group that is only called admin")
                .isFalse();

        door.pass(Duration.ofHours(2));
        assertThat(door.status(token)).isEqualTo(401);
    }

    @ParameterizedTest
    @CsvSource({"JWT, 200", "at+jwt, 200", "application/at+jwt, 200", "Application/JWT, 200", "logout+jwt, 401"})
    void aTypeMayBeWrittenAsAWholeMediaType(String type, int status) throws Exception {
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.ES256)
                        .type(new JOSEObjectType(type))
                        .build(),
                claims().build());
        token.sign(new ECDSASigner(key));

        assertThat(door.status(new Credential.Bearer(token.serialize()))).isEqualTo(status);
    }

    @Test
    void anyOtherTokenIsRefused() throws Exception {
        SignedJWT shared = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.HS256).keyID("one").build(), claims().build());
        shared.sign(new MACSigner(key.toPublicKey().getEncoded()));

        assertThat(List.of(
                        signed(claims().audience("another"), key),
                        signed(claims().audience((String) null), key),
                        signed(claims().issuer("https://other.example"), key),
                        signed(claims().expirationTime(Date.from(Instant.now().minusSeconds(60))), key),
                        signed(claims().expirationTime(null), key),
                        signed(claims().notBeforeTime(Date.from(Instant.now().plusSeconds(600))), key),
                        signed(
                                claims(),
                                new ECKeyGenerator(Curve.P_256).keyID("one").generate()),
                        signed(
                                claims(),
                                new ECKeyGenerator(Curve.P_256).keyID("two").generate()),
                        new Credential.Bearer(new PlainJWT(claims().build()).serialize()),
                        new Credential.Bearer(shared.serialize()),
                        new Credential.Bearer("a.b.c")))
                .extracting(door::status)
                .containsOnly(401);
    }

    /** What the gateway logs when it is offered a token. */
    private List<String> logged(Credential... tokens) {
        List<String> lines = new CopyOnWriteArrayList<>();
        Logger log = Logger.getLogger(OidcTokens.class.getName());
        log.setFilter(record -> !lines.add(record.getMessage()));
        try {
            List.of(tokens).forEach(door::status);
        } finally {
            log.setFilter(null);
        }
        return lines;
    }

    @Test
    void theLogSaysWhyATokenWasRefusedAndNeverQuotesIt() throws Exception {
        Map<Credential, String> reasons = Map.of(
                signed(claims().audience("account"), key),
                "audience is [account], without 'permeate'; in Keycloak, an Audience mapper",
                signed(claims().audience((String) null), key),
                "audience is []",
                signed(claims().issuer("https://other.example\nforged line"), key),
                "issuer is 'https://other.example forged line'",
                signed(claims().expirationTime(Date.from(Instant.now().minusSeconds(60))), key),
                "Expired",
                signed(claims().subject(null), key),
                "[sub]",
                signed(claims(), new ECKeyGenerator(Curve.P_256).keyID("one").generate()),
                "signature",
                signed(claims().claim("realm_access", Map.of("roles", List.of("cooks"))), key),
                "'realm_access.roles', [cooks]",
                new Credential.Bearer("a.typed.password"),
                "not a JSON Web Token");

        reasons.forEach((token, reason) -> assertThat(logged(token))
                .singleElement()
                .asString()
                .contains(reason)
                .doesNotContain(((Credential.Bearer) token).token().split("\\.")[2]));
        assertThat(logged(signed(claims(), key))).isEmpty();
    }

    @Test
    void aFloodOfOneFaultNeitherFillsTheLogNorHidesAnother() throws Exception {
        Credential[] flood = new Credential[100];
        Arrays.fill(flood, new Credential.Bearer("a.b.c"));

        assertThat(logged(flood)).hasSize(10);
        assertThat(logged(signed(claims().audience("account"), key))).hasSize(1);
    }

    @Test
    void aTokenIsJudgedByTheServicesClockAndNotTheHosts() throws Exception {
        door.step(Duration.ofHours(-3));

        assertThat(door.status(
                        signed(claims().expirationTime(Date.from(door.instant().plusSeconds(600))), key)))
                .isEqualTo(200);
    }

    @Test
    void aWithdrawnKeyLapsesByTheMonotonicClock() throws Exception {
        door.admit(signed(claims(), key));
        server.removeContext("/fleet/keys");
        serve(
                "/fleet/keys",
                new JWKSet(new ECKeyGenerator(Curve.P_256).keyID("two").generate()).toString());

        door.step(Duration.ofMinutes(-10));
        door.pass(Duration.ofMinutes(6));

        assertThat(door.status(signed(claims().subject("5678"), key))).isEqualTo(401);
    }

    @Test
    void anIssuerThatIsDownIsSaidToBe() throws Exception {
        server.stop(0);

        assertThat(door.status(signed(claims(), key))).isEqualTo(503);
    }
}
