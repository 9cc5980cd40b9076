package dev.permeate.contracts.load;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads text as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, with or without a mark, or Windows-1252. */
public final class TextFile {
    public static final int MAX_BYTES = 8 << 20;

    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final String END_OF_FILE = "\u001A";
    private static final String BYTE_ORDER_MARK = "\uFEFF";
    private static final char UNREADABLE = '\uFFFD';
    private static final int SAMPLE = 256;
    private static final Pattern BEYOND_ASCII = Pattern.compile("[^\\p{ASCII}]+");

    /** Western words seldom have more different accented letters in a row; words in other scripts nearly always do. */
    private static final int MAX_WESTERN_RUN = 3;

    private TextFile() {}

    /**
     * @return the text, with lines that end in a line feed alone
     * @throws InvalidFileException if it cannot be read, is too large, or is not text
     */
    public static String read(Path path) {
        try (InputStream in = Files.newInputStream(path)) {
            return decode(path.toString(), in.readNBytes(MAX_BYTES + 1));
        } catch (NoSuchFileException e) {
            throw new InvalidFileException(path.toString(), 0, "there is no such file");
        } catch (AccessDeniedException e) {
            throw new InvalidFileException(path.toString(), 0, "no permission to read it");
        } catch (IOException e) {
            throw new InvalidFileException(
                    path.toString(),
                    0,
                    Files.isDirectory(path) ? "it is a folder, not a file" : "cannot read it: " + e.getMessage());
        }
    }

    /** The same for bytes at hand. */
    public static String decode(String file, byte[] bytes) {
        if (bytes.length > MAX_BYTES) {
            throw new InvalidFileException(file, 0, "it is larger than " + (MAX_BYTES >> 20) + " MiB");
        }
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.equals("504b0304") || start.equals("d0cf11e0")) {
            throw new InvalidFileException(file, 0, "it is a workbook or an archive, not text; save it as text or CSV");
        }
        String text = characters(file, bytes, charset(start, bytes))
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
        int nul = text.indexOf(0);
        if (nul >= 0) {
            throw new InvalidFileException(
                    file, lineAt(text, nul), "it holds a NUL character, so it is not a text file");
        }
        // Files that were joined together have a mark in the middle too.
        text = text.replace(BYTE_ORDER_MARK, "");
        return text.endsWith(END_OF_FILE) ? text.substring(0, text.length() - 1) : text;
    }

    static int lineAt(String text, int index) {
        return 1
                + (int) text.chars()
                        .limit(index)
                        .filter(character -> character == '\n')
                        .count();
    }

    private static String characters(String file, byte[] bytes, @Nullable Charset marked) {
        try {
            return (marked == null ? StandardCharsets.UTF_8 : marked)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            if (marked == null) {
                return western(file, bytes);
            }
            String damaged = new String(bytes, marked);
            throw new InvalidFileException(
                    file,
                    lineAt(damaged, Math.max(0, damaged.indexOf(UNREADABLE))),
                    "it begins as " + marked + " but is damaged here; save it again as UTF-8");
        }
    }

    /** Any bytes can be read as Windows-1252, so text that is plainly something else is refused, not garbled. */
    private static String western(String file, byte[] bytes) {
        String asUtf8 = new String(bytes, StandardCharsets.UTF_8);
        long broken =
                asUtf8.chars().filter(character -> character == UNREADABLE).count();
        if (asUtf8.chars().filter(character -> character > Byte.MAX_VALUE).count() >= 2 * broken) {
            throw new InvalidFileException(
                    file,
                    lineAt(asUtf8, asUtf8.indexOf(UNREADABLE)),
                    "it is mostly UTF-8, but this line is in another encoding; save it again as UTF-8");
        }
        // Windows itself reads the five bytes that the encoding leaves undefined as control characters, and CLICK
        // writes them.
        char[] characters = new String(bytes, WINDOWS_1252).toCharArray();
        for (int i = 0; i < characters.length; i++) {
            characters[i] = characters[i] == UNREADABLE ? (char) Byte.toUnsignedInt(bytes[i]) : characters[i];
        }
        String text = new String(characters);
        Matcher run = BEYOND_ASCII.matcher(text);
        while (run.find()) {
            if (run.group().chars().distinct().count() > MAX_WESTERN_RUN) {
                throw new InvalidFileException(
                        file,
                        lineAt(text, run.start()),
                        "this line is neither UTF-8 nor Windows-1252; save the file again as UTF-8");
            }
        }
        return text;
    }

    /** The encoding that a byte order mark or the pattern of zero bytes shows; null if there is no such sign. */
    private static @Nullable Charset charset(String start, byte[] bytes) {
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Charset.forName("UTF-32");
        }
        if (start.startsWith("fffe") || start.startsWith("feff")) {
            return StandardCharsets.UTF_16;
        }
        if (start.startsWith("efbbbf")) {
            return StandardCharsets.UTF_8;
        }
        if (mostlyZero(bytes, 1)) {
            return StandardCharsets.UTF_16LE;
        }
        return mostlyZero(bytes, 0) ? StandardCharsets.UTF_16BE : null;
    }

    /** In UTF-16, every other byte of mainly Latin text is zero. */
    private static boolean mostlyZero(byte[] bytes, int parity) {
        int pairs = Math.min(bytes.length, SAMPLE) / 2;
        return 2
                        * IntStream.range(0, pairs)
                                .filter(pair -> bytes[2 * pair + parity] == 0)
                                .count()
                > pairs;
    }
}
