package dev.permeate.poller.opcua;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Picks nodes by their paths, such as {@code Plant/Tank/Level}. In a pattern, {@code *} stands for any text and {@code ?}
 * for one character. It may match any run of whole names in a path, so a folder's name covers all that is in it.
 */
final class PathFilter {
    private final List<Pattern> include;
    private final List<Pattern> exclude;

    PathFilter(List<String> include, List<String> exclude) {
        this.include = include.stream().map(PathFilter::compile).toList();
        this.exclude = exclude.stream().map(PathFilter::compile).toList();
    }

    boolean excludes(String path) {
        return exclude.stream().anyMatch(pattern -> pattern.matcher(path).find());
    }

    boolean includes(String path) {
        return include.isEmpty()
                || include.stream().anyMatch(pattern -> pattern.matcher(path).find());
    }

    private static Pattern compile(String pattern) {
        String expression = pattern.replaceAll("^/|/$", "")
                .replaceAll("\\*+", "*")
                .codePoints()
                .mapToObj(character ->
                        character == '*' ? ".*" : character == '?' ? "." : Pattern.quote(Character.toString(character)))
                .collect(Collectors.joining());
        return Pattern.compile("(?:^|/)" + expression + "(?:/|$)", Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
    }
}
