package dev.permeate.contracts.load;

import java.util.regex.Pattern;

/** The environment variables that may hold Permeate's own secrets, which no setting may have sent to another machine. */
public final class OwnVariables {
    private static final Pattern NAMES =
            Pattern.compile("(?i)(PERMEATE|KAFKA|QUARKUS|JDK|JAVA|LDAP|PG|POSTGRES)(_.*|PASSWORD)");

    private OwnVariables() {}

    /** @throws IllegalArgumentException if it is one of them */
    public static String requireOther(String name) {
        if (NAMES.matcher(name).matches()) {
            throw new IllegalArgumentException(name + " may hold a setting of Permeate's own; name another variable");
        }
        return name;
    }
}
