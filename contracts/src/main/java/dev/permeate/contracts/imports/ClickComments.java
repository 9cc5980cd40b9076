package dev.permeate.contracts.imports;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the groups that programmers mark in comments: from {@code <Name>} to {@code </Name>}, or {@code <Name />}. */
final class ClickComments {
    private static final Pattern MARK = Pattern.compile("<(/?)([^<>/=]{1,64}?)(?: [\\w-]+=[^<>]{0,64}?)?(/?)>");

    /** @param group the innermost that the row is in; empty if none */
    record Comment(String group, String text) {}

    private record Opening(int row, String mark, String name) {}

    private final List<String> texts;
    private final List<String> groups;
    private final NavigableSet<Integer> ungrouped = new TreeSet<>();
    private final Map<String, Opening> open = new HashMap<>();

    private ClickComments(List<String> comments) {
        this.texts = new ArrayList<>(comments);
        this.groups = new ArrayList<>(Collections.nCopies(comments.size(), ""));
    }

    /** A mark without its partner, such as {@code <spare>}, is ordinary text. */
    static List<Comment> read(List<String> comments) {
        ClickComments marks = new ClickComments(comments);
        for (int row = 0; row < comments.size(); row++) {
            marks.ungrouped.add(row);
            for (MatchResult mark : MARK.matcher(comments.get(row)).results().toList()) {
                marks.note(row, mark);
            }
        }
        return IntStream.range(0, comments.size())
                .mapToObj(row ->
                        new Comment(marks.groups.get(row), marks.texts.get(row).strip()))
                .toList();
    }

    private void note(int row, MatchResult mark) {
        String name = mark.group(2).strip();
        String key = name.toLowerCase(Locale.ROOT);
        boolean closes = !mark.group(1).isEmpty();
        if (!closes) {
            open.put(key, new Opening(row, mark.group(), name));
        }
        Opening opening = closes || !mark.group(3).isEmpty() ? open.remove(key) : null;
        if (opening != null) {
            Set<Integer> members = ungrouped.tailSet(opening.row());
            members.forEach(member -> groups.set(member, opening.name()));
            members.clear();
            texts.set(opening.row(), texts.get(opening.row()).replace(opening.mark(), ""));
            texts.set(row, texts.get(row).replace(mark.group(), ""));
        }
    }
}
