package dev.permeate.systemtests.structure;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lists what a program can rely on in the library modules, one fact to a line. A version is compatible with a release
 * if it has all of that release's lines.
 */
public final class PublicSignatures {
    public static final Path RELEASED = Path.of("signatures");

    private static final List<String> LIBRARIES = List.of("contracts", "bus", "plc-simulator");

    private PublicSignatures() {}

    public static SortedSet<String> ofLibraries() throws IOException, ClassNotFoundException {
        SortedSet<String> facts = new TreeSet<>();
        for (String module : LIBRARIES) {
            for (String name : classNames(Path.of("..", module, "target", "classes"))) {
                facts.addAll(of(Class.forName(name, false, PublicSignatures.class.getClassLoader())));
            }
        }
        return facts;
    }

    static List<String> of(Class<?> type) {
        if (!visible(type)) {
            return List.of();
        }
        return Stream.of(shape(type), supertypes(type), members(type))
                .flatMap(facts -> facts)
                .map(fact -> (type.getName() + ": " + fact).replaceAll("dev\\.permeate\\.|java\\.lang\\.", ""))
                .toList();
    }

    private static List<String> classNames(Path classes) throws IOException {
        try (Stream<Path> files = Files.walk(classes)) {
            return files.map(file -> classes.relativize(file).toString().replace(File.separatorChar, '.'))
                    .filter(name -> name.endsWith(".class"))
                    .map(name -> name.substring(0, name.length() - ".class".length()))
                    .toList();
        }
    }

    private static boolean visible(Class<?> type) {
        return visible(type.getModifiers()) && (type.getEnclosingClass() == null || visible(type.getEnclosingClass()));
    }

    private static boolean visible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    /** A new abstract method breaks whoever implements the type, so its abstract methods together are one fact. */
    private static Stream<String> shape(Class<?> type) {
        String kind = (type.isInterface() ? "interface" : "class") + " with " + type.getTypeParameters().length
                + " type parameters";
        if (Modifier.isFinal(type.getModifiers()) || type.isSealed()) {
            return Stream.of(kind);
        }
        List<String> required = Arrays.stream(type.getMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .map(method -> method.getName() + "/" + method.getParameterCount())
                .sorted()
                .toList();
        return Stream.of(kind, "can be extended by implementing " + required);
    }

    private static Stream<String> supertypes(Class<?> type) {
        return Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                .filter(supertype -> supertype != Object.class)
                .flatMap(supertype -> Stream.concat(
                        visible(supertype) ? Stream.of("is a " + supertype.getName()) : Stream.empty(),
                        supertypes(supertype)));
    }

    private static Stream<String> members(Class<?> type) {
        return Stream.<Member[]>of(type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
                .flatMap(Arrays::stream)
                .filter(member -> visible(member.getModifiers()) && !member.isSynthetic())
                .map(member -> (Modifier.isProtected(member.getModifiers()) ? "protected " : "")
                        + (Modifier.isStatic(member.getModifiers()) ? "static " : "")
                        + signature(member));
    }

    private static String signature(Member member) {
        if (member instanceof Method method) {
            return method.getGenericReturnType().getTypeName() + " " + method.getName()
                    + parameters(method.getGenericParameterTypes(), method.getGenericExceptionTypes());
        }
        if (member instanceof Constructor<?> constructor) {
            return "new" + parameters(constructor.getGenericParameterTypes(), constructor.getGenericExceptionTypes());
        }
        return ((Field) member).getGenericType().getTypeName() + " " + member.getName();
    }

    private static String parameters(Type[] parameters, Type[] thrown) {
        return "(" + names(parameters) + ")" + (thrown.length == 0 ? "" : " throws " + names(thrown));
    }

    private static String names(Type[] types) {
        return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", "));
    }
}
