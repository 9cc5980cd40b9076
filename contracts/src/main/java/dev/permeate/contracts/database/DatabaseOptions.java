package dev.permeate.contracts.database;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Sorts a database URL's options into those that both drivers follow, those that earn a warning, and those refused. */
final class DatabaseOptions {
    private static final String MODE = "sslmode";
    private static final String ROOT = "sslrootcert";
    private static final String KEY = "sslkey";
    private static final String FACTORY = "sslfactory";
    private static final String TIMEOUT = "connectTimeout";
    private static final String VERIFY_FULL = "verify-full";
    private static final String JAVA_AUTHORITIES = "org.postgresql.ssl.DefaultJavaSSLFactory";
    private static final String NO_AUTHORITIES = "org.postgresql.ssl.NonValidatingFactory";

    /** From the weakest to the strongest. */
    private static final List<String> MODES =
            List.of("disable", "allow", "prefer", "require", "verify-ca", VERIFY_FULL);

    /** The JDBC name of each option that both drivers follow, by its name as {@link #plain} writes it. */
    private static final Map<String, String> SHARED = Map.ofEntries(
            Map.entry("ssl", "ssl"),
            Map.entry(MODE, MODE),
            Map.entry(ROOT, ROOT),
            Map.entry("sslcert", "sslcert"),
            Map.entry(KEY, KEY),
            Map.entry("sslpassword", "sslpassword"),
            Map.entry(FACTORY, FACTORY),
            Map.entry("pemkeyalgorithm", "pemKeyAlgorithm"),
            Map.entry("currentschema", "currentSchema"),
            Map.entry("searchpath", "currentSchema"),
            Map.entry("options", "options"),
            Map.entry("applicationname", "ApplicationName"),
            Map.entry("connecttimeout", TIMEOUT));

    /** These ask for a protection only with the value {@code require}. */
    private static final Set<String> ON_DEMAND = Set.of("channelbinding", "gssencmode");

    /** Permeate decides these, or neither driver needs them. */
    private static final Set<String> IGNORED = Set.of(
            "targetservertype",
            "targetsessionattrs",
            "loadbalancehosts",
            "preparethreshold",
            "readonly",
            "sslnegotiation",
            "sslsni",
            "sslcompression",
            "sslresponsetimeout");

    /** Any other option that is about encryption, logging in, or which server is meant. It catches misspellings too. */
    private static final Pattern PROTECTIVE = Pattern.compile(
            ".*(ssl|tls|cert).*|(gss|krb|kerberos|jaas|sspi|require|authentication|socketfactory|pg(host|port|dbname)).*"
                    + "|service|hostaddr|passfile");

    private final Map<String, String> shared = new HashMap<>();
    private final Map<String, String> jdbcOnly = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();

    /** @throws IllegalArgumentException as {@link DatabaseUrl#parse} does */
    DatabaseOptions(List<Map.Entry<String, String>> given) {
        given.forEach(option -> sort(option.getKey(), option.getValue()));
        settleMode();
        settleAuthorities();
        shared.putIfAbsent("ApplicationName", "permeate-history");
        shared.putIfAbsent(TIMEOUT, "10");
        if (!shared.getOrDefault(TIMEOUT, "").matches("\\d{1,4}")) {
            throw new IllegalArgumentException("takes a connectTimeout from 0 to 9999 seconds");
        }
    }

    Map<String, String> shared() {
        return Map.copyOf(shared);
    }

    Map<String, String> jdbcOnly() {
        return Map.copyOf(jdbcOnly);
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    private void sort(String name, String value) {
        String plain = plain(name);
        String jdbcName = SHARED.get(plain);
        if (jdbcName != null) {
            String earlier = shared.put(jdbcName, value);
            if (earlier != null && !earlier.equals(value)) {
                throw new IllegalArgumentException("sets " + jdbcName + " twice");
            }
        } else if (IGNORED.contains(plain) || (ON_DEMAND.contains(plain) && !value.equalsIgnoreCase("require"))) {
            warn(name, "is ignored");
        } else if (ON_DEMAND.contains(plain) || PROTECTIVE.matcher(plain).matches()) {
            throw unenforceable(name);
        } else {
            jdbcOnly.put(name, value);
            warn(name, "is ignored, except by the JDBC driver that migrates the database, if that knows it");
        }
    }

    private void settleMode() {
        String ssl = shared.getOrDefault("ssl", "false").toLowerCase(Locale.ROOT);
        shared.remove("ssl");
        if (!Set.of("", "true", "false").contains(ssl)) {
            throw new IllegalArgumentException("takes ssl=true or ssl=false. For anything else, use sslmode");
        }
        boolean demanded = !ssl.equals("false");
        boolean unchecked = shared.remove(FACTORY, NO_AUTHORITIES);
        String usual = unchecked ? "require" : VERIFY_FULL;
        String mode = shared.getOrDefault(MODE, demanded ? usual : "prefer").toLowerCase(Locale.ROOT);
        if (unchecked && mode.startsWith("verify")) {
            warn(FACTORY, "is ignored: sslmode asks for a check of who answers");
        }
        if (mode.equals("require") && JAVA_AUTHORITIES.equals(shared.get(FACTORY))) {
            // Java's default TLS factory checks the certificate in any mode.
            mode = "verify-ca";
        }
        if (!MODES.contains(mode)) {
            throw new IllegalArgumentException("takes an sslmode from among " + String.join(", ", MODES));
        }
        if (demanded && MODES.indexOf(mode) < MODES.indexOf("require")) {
            throw new IllegalArgumentException(
                    "has ssl=true, but sslmode=" + mode + " can send in clear. Leave one out");
        }
        shared.put(MODE, mode);
    }

    /** Leaves {@code sslrootcert} set only to a file that is used. With none, Java's own authorities are. */
    private void settleAuthorities() {
        String mode = shared.getOrDefault(MODE, "");
        String factory = shared.remove(FACTORY);
        if (factory != null && !factory.equals(JAVA_AUTHORITIES)) {
            throw unenforceable(FACTORY);
        }
        String root = shared.remove(ROOT);
        if (!mode.startsWith("verify")) {
            if (factory != null || "system".equals(root)) {
                throw new IllegalArgumentException("names Java's authorities, which needs sslmode=verify-full");
            }
            if (root != null) {
                warn(ROOT, "is ignored: only sslmode=verify-ca and verify-full check who answers");
            }
            return;
        }
        Path usual = Path.of(System.getProperty("user.home"), ".postgresql", "root.crt");
        if (root == null && Files.exists(usual)) {
            root = usual.toString();
        }
        if (factory == null && root != null && !root.equals("system")) {
            shared.put(ROOT, root);
        } else if ((mode.equals(VERIFY_FULL) || factory != null) && !shared.containsKey(KEY)) {
            shared.put(FACTORY, JAVA_AUTHORITIES);
        } else {
            // Anybody can get a certificate from a public authority, and Java's default TLS factory presents no client
            // certificate.
            throw new IllegalArgumentException("needs a file in sslrootcert, with sslmode=verify-ca or with sslkey");
        }
    }

    private void warn(String name, String what) {
        warnings.add("The option " + shown(name) + " of the database URL " + what);
    }

    private static IllegalArgumentException unenforceable(String name) {
        return new IllegalArgumentException(
                "has the option " + shown(name) + ", which not every connection could follow."
                        + " Leave it out; sslmode=verify-full encrypts, and checks who answers");
    }

    private static String shown(String name) {
        return name.matches("\\w{1,40}") ? name : "with an odd name";
    }

    /** psql writes {@code connect_timeout} where JDBC writes {@code connectTimeout}. */
    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replace("_", "");
    }
}
