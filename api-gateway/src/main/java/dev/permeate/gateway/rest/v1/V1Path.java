package dev.permeate.gateway.rest.v1;

import org.jspecify.annotations.Nullable;

/**
 * A v1 path, taken apart.
 *
 * @param unit null for the default unit
 * @param path from {@code /api} on
 */
record V1Path(@Nullable String unit, String path) {
    private static final String UNITS = "/units/";

    /** Null if the path is not v1's. */
    static @Nullable V1Path of(String path) {
        if (path.startsWith(UNITS)) {
            int end = path.indexOf('/', UNITS.length());
            return end > 0 && under(path, end, "/api")
                    ? new V1Path(path.substring(UNITS.length(), end), path.substring(end))
                    : null;
        }
        return under(path, 0, "/api") && !under(path, 0, "/api/v2") ? new V1Path(null, path) : null;
    }

    private static boolean under(String path, int from, String folder) {
        int end = from + folder.length();
        return path.startsWith(folder, from) && (path.length() == end || path.charAt(end) == '/');
    }

    /** Another route of the same unit, written as the caller wrote this one. */
    String sibling(String route) {
        return unit == null ? route : UNITS + unit + route;
    }

    String lastSegment() {
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
