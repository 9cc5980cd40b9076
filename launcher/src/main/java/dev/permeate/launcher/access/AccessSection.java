package dev.permeate.launcher.access;

import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.Grant;
import dev.permeate.launcher.process.CommandException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Present;
import org.snakeyaml.engine.v2.api.lowlevel.Serialize;
import org.snakeyaml.engine.v2.comments.CommentLine;
import org.snakeyaml.engine.v2.comments.CommentType;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/** The users or the tokens in an access file's text. An edit keeps the rest of the text, and its comments. */
enum AccessSection {
    USERS("users", "user", "password_hash"),
    TOKENS("tokens", "token", "sha256");

    private final String key;
    private final String noun;
    private final String secretKey;

    AccessSection(String key, String noun, String secretKey) {
        this.key = key;
        this.noun = noun;
        this.secretKey = secretKey;
    }

    /** What each entry may do, by name, in the file's order. */
    Map<String, Grant> grants(Access access) {
        Map<String, Grant> grants = new LinkedHashMap<>();
        if (this == USERS) {
            access.users().values().forEach(user -> grants.put(user.name(), user.grant()));
        } else {
            access.tokens().values().forEach(token -> grants.put(token.name(), token.grant()));
        }
        return grants;
    }

    String noun() {
        return noun;
    }

    CommandException unknown(String name) {
        return new CommandException("There is no " + noun + " '" + name + "'.");
    }

    String add(String text, String name, String hash, Grant grant, boolean replace) {
        List<NodeTuple> fields = new ArrayList<>(List.of(
                new NodeTuple(plain("name"), quoted(name)),
                new NodeTuple(plain(secretKey), quoted(hash)),
                new NodeTuple(
                        plain("roles"), inline(grant.roles().stream().sorted().map(role -> plain(role.text()))))));
        if (grant.units() != null) {
            fields.add(new NodeTuple(
                    plain("units"), inline(grant.units().stream().sorted().map(AccessSection::quoted))));
        }
        return change(text, entries -> {
            if (entries.removeIf(entry -> isNamed(entry, name)) && !replace) {
                throw new CommandException(
                        "There is already a " + noun + " '" + name + "'; add --replace to put this one in its place."
                                + (this == USERS ? " To change only the password, use 'permeate user passwd'." : ""));
            }
            entries.add(new MappingNode(Tag.MAP, fields, FlowStyle.BLOCK));
        });
    }

    String remove(String text, String name) {
        return change(text, entries -> {
            if (!entries.removeIf(entry -> isNamed(entry, name))) {
                throw unknown(name);
            }
        });
    }

    /**
     * Writes a new hash over an entry's own, and leaves every other character as it is.
     *
     * @return empty if the entry has no hash written in it
     */
    Optional<String> setHash(String text, String name, String hash) {
        return new Compose(LoadSettings.builder().build())
                .composeString(text).stream()
                        .flatMap(root -> field(root, key))
                        .flatMap(list ->
                                list instanceof SequenceNode entries ? entries.getValue().stream() : Stream.empty())
                        .filter(entry -> isNamed(entry, name))
                        .flatMap(entry -> field(entry, secretKey))
                        .findFirst()
                        .map(old -> overwrite(text, (ScalarNode) old, hash));
    }

    private static String overwrite(String text, ScalarNode old, String value) {
        int start = text.offsetByCodePoints(0, old.getStartMark().orElseThrow().getIndex());
        return text.substring(0, start)
                + text.substring(start).replaceFirst(Pattern.quote(old.getValue()), Matcher.quoteReplacement(value));
    }

    private String change(String text, Consumer<List<Node>> edit) {
        try {
            Node parsed = new Compose(
                            LoadSettings.builder().setParseComments(true).build())
                    .composeString(text)
                    .orElse(null);
            boolean empty = !(parsed instanceof MappingNode mapping)
                    || mapping.getValue().isEmpty();
            MappingNode root = empty
                    ? new MappingNode(Tag.MAP, new ArrayList<>(), FlowStyle.BLOCK)
                    : (MappingNode) Objects.requireNonNull(parsed);
            List<NodeTuple> fields = root.getValue();
            int at = IntStream.range(0, fields.size())
                    .filter(i -> says(fields.get(i).getKeyNode(), key))
                    .findFirst()
                    .orElse(fields.size());
            if (at == fields.size()) {
                fields.add(new NodeTuple(plain(key), plain("")));
            }
            Node old = fields.get(at).getValueNode();
            List<Node> entries = new ArrayList<>(old instanceof SequenceNode list ? list.getValue() : List.of());
            edit.accept(entries);
            Node name = fields.get(at).getKeyNode();
            if (old.getInLineComments() != null && !old.getInLineComments().isEmpty()) {
                name.setInLineComments(old.getInLineComments());
            }
            fields.set(at, new NodeTuple(name, new SequenceNode(Tag.SEQ, entries, FlowStyle.BLOCK)));
            return (empty ? comments(text) : "") + print(root);
        } catch (YamlEngineException e) {
            throw new CommandException(
                    "The access file's comments could not be kept in place; move them to lines of their own and try again.");
        }
    }

    private static String comments(String text) {
        return text.lines()
                .filter(line -> line.strip().startsWith("#"))
                .map(line -> line + "\n")
                .collect(Collectors.joining());
    }

    /** SnakeYAML would write a list's item in braces, if a comment stands above it, at the wrong indentation. */
    private static void unfoldCommentedItems(Node node) {
        if (node instanceof MappingNode mapping) {
            mapping.getValue().forEach(field -> unfoldCommentedItems(field.getValueNode()));
        } else if (node instanceof SequenceNode list) {
            for (Node item : list.getValue()) {
                if (item instanceof MappingNode entry
                        && item.getBlockComments() != null
                        && !item.getBlockComments().isEmpty()) {
                    entry.setFlowStyle(FlowStyle.BLOCK);
                    List<CommentLine> comments = new ArrayList<>(entry.getBlockComments());
                    Objects.requireNonNullElse(entry.getInLineComments(), List.<CommentLine>of())
                            .forEach(line -> comments.add(new CommentLine(
                                    line.getStartMark(), line.getEndMark(), line.getValue(), CommentType.BLOCK)));
                    entry.setBlockComments(comments);
                    entry.setInLineComments(List.of());
                }
            }
        }
    }

    private static String print(Node root) {
        unfoldCommentedItems(root);
        DumpSettings settings = DumpSettings.builder()
                .setDumpComments(true)
                .setIndicatorIndent(2)
                .setIndentWithIndicator(true)
                .setWidth(200)
                .setSplitLines(false)
                .build();
        return new Present(settings)
                .emitToString(new Serialize(settings).serializeOne(root).iterator());
    }

    private static boolean isNamed(Node entry, String name) {
        return field(entry, "name").anyMatch(value -> says(value, name));
    }

    /** The value under a key, if the node is a mapping that has one. */
    private static Stream<Node> field(Node node, String key) {
        return node instanceof MappingNode fields
                ? fields.getValue().stream()
                        .filter(field -> says(field.getKeyNode(), key))
                        .map(NodeTuple::getValueNode)
                : Stream.empty();
    }

    private static boolean says(Node node, String text) {
        return node instanceof ScalarNode scalar && scalar.getValue().equals(text);
    }

    private static Node plain(String text) {
        return new ScalarNode(Tag.STR, text, ScalarStyle.PLAIN);
    }

    private static Node quoted(String text) {
        return new ScalarNode(Tag.STR, text, ScalarStyle.DOUBLE_QUOTED);
    }

    private static Node inline(Stream<Node> items) {
        return new SequenceNode(Tag.SEQ, items.toList(), FlowStyle.FLOW);
    }
}
