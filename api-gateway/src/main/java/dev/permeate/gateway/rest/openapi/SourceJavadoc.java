package dev.permeate.gateway.rest.openapi;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/** Reads Javadoc from the sources, so that a route or a field is described once, and with no annotation. */
final class SourceJavadoc {
    /** One comment, in Markdown. */
    record Comment(String text) {
        /** What comes before the first tag. */
        Optional<String> lead() {
            return tag("");
        }

        /** The text of a block tag. The name is how the tag starts, with its at sign and any parameter name. */
        Optional<String> tag(String name) {
            return Stream.of(text.split("(?m)^ *(?=@)"))
                    .filter(part -> name.isEmpty() ? !part.startsWith("@") : part.startsWith(name + " "))
                    .map(part -> part.substring(name.length())
                            .strip()
                            .replaceAll("\\s+", " ")
                            .replaceAll("\\{@(?:code|link) ([^}]*)}", "`$1`"))
                    .filter(part -> !part.isEmpty())
                    .map(part -> Character.toUpperCase(part.charAt(0)) + part.substring(1))
                    .findFirst();
        }
    }

    private final JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    private final List<Path> modules;
    private final Map<String, Map<String, String>> commentsByFile = new HashMap<>();

    SourceJavadoc(List<Path> modules) {
        this.modules = modules;
    }

    /** @param member a method's name, or empty for the class itself */
    Comment of(String className, String member) {
        String file = className.replaceFirst("\\$.*", "").replace('.', '/') + ".java";
        String simpleName = className.replaceFirst(".*[.$]", "");
        return new Comment(
                commentsByFile.computeIfAbsent(file, this::read).getOrDefault(simpleName + "#" + member, ""));
    }

    private Map<String, String> read(String file) {
        Path source = modules.stream()
                .map(module -> module.resolve("src/main/java").resolve(file))
                .filter(Files::exists)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("There is no source file " + file));
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
            JavacTask task = (JavacTask)
                    compiler.getTask(null, files, null, List.of("-proc:none"), null, files.getJavaFileObjects(source));
            CommentCollector collector = new CommentCollector(Trees.instance(task));
            for (CompilationUnitTree unit : task.parse()) {
                collector.scan(unit, "");
            }
            return collector.comments;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static final class CommentCollector extends TreePathScanner<@Nullable Void, String> {
        private final Map<String, String> comments = new HashMap<>();
        private final Trees trees;

        CommentCollector(Trees trees) {
            this.trees = trees;
        }

        @Override
        public @Nullable Void visitClass(ClassTree type, String outer) {
            collect(type.getSimpleName() + "#");
            return super.visitClass(type, type.getSimpleName().toString());
        }

        @Override
        public @Nullable Void visitMethod(MethodTree method, String owner) {
            collect(owner + "#" + method.getName());
            return null;
        }

        private void collect(String key) {
            comments.putIfAbsent(
                    key,
                    Objects.requireNonNullElse(trees.getDocComment(getCurrentPath()), "")
                            .strip());
        }
    }
}
