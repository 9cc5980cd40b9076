package dev.permeate.contracts.load;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A configuration file being read. Take what you need from {@link #root}, where anything wrong is noted with its line
 * and read as absent, then call {@link #throwIfFaulty}.
 */
public final class YamlFile {
    private final String name;
    private final Faults faults;
    private final YamlNode root;

    private YamlFile(String name, Faults faults, YamlNode root) {
        this.name = name;
        this.faults = faults;
        this.root = root;
    }

    private YamlFile(String name, String text) {
        this.name = name;
        NoBreakSpaces spaces = new NoBreakSpaces(text);
        this.faults = new Faults(name, spaces::explain);
        try {
            this.root = YamlTree.parse(name, text, faults);
        } catch (InvalidFileException e) {
            throw new InvalidFileException(spaces.explain(e.faults()));
        }
    }

    /** @throws InvalidFileException if it cannot be read, is not YAML, or is beyond a limit */
    public static YamlFile read(Path path) {
        return new YamlFile(path.toString(), TextFile.read(path));
    }

    /** @param name what faults call the file */
    public static YamlFile parse(String name, String text) {
        return new YamlFile(name, text);
    }

    /** Whether it holds nothing but comments. */
    public boolean isEmpty() {
        return root instanceof YamlNode.Empty;
    }

    /** Whether it has this key at the top. */
    public boolean has(String key) {
        return root instanceof YamlNode.Fields top && top.fields().containsKey(key);
    }

    /**
     * @param keys all that it may have
     * @throws InvalidFileException if the file is empty, or is not made of keys and values
     */
    public YamlMapping root(String... keys) {
        if (root instanceof YamlNode.Fields top) {
            return new YamlMapping(faults, top, List.of(keys), false);
        }
        faults.add(
                root.line(),
                (isEmpty() ? "it is empty" : "it is not made of 'key: value' lines") + "; expected the keys "
                        + String.join(", ", keys));
        throw new InvalidFileException(faults.list());
    }

    /** @throws InvalidFileException with every fault noted so far */
    public void throwIfFaulty() {
        faults.throwIfAny();
    }

    /** @throws InvalidFileException if it has faults */
    public JsonNode tree() {
        throwIfFaulty();
        return YamlJson.of(root);
    }

    /** The same for a profile, which may depend on its fleet and so cannot be loaded alone. */
    public JsonNode profileTree() {
        throwIfFaulty();
        return YamlJson.ofProfile(root);
    }

    /** The same file without some keys at its top. */
    public YamlFile without(Collection<String> keys) {
        if (!(root instanceof YamlNode.Fields top)) {
            return this;
        }
        Map<String, YamlNode.Field> fields = new LinkedHashMap<>(top.fields());
        keys.forEach(fields::remove);
        return part(new YamlNode.Fields(top.line(), fields));
    }

    /** A part of it, to be read as a file would be. Its faults are this file's. */
    YamlFile part(YamlNode node) {
        return new YamlFile(name, faults, node);
    }

    String name() {
        return name;
    }

    YamlNode node() {
        return root;
    }

    List<Fault> faults() {
        return faults.list();
    }
}
