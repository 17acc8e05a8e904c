package org.invoicerelay.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/** Decides a text file's charset, or refuses it: a guess could put garbled names on invoices. */
final class Charsets {
    private static final int SAMPLE = 1 << 20;

    private Charsets() {}

    static Charset of(Path file, @Nullable Charset stated) throws IOException {
        byte[] start;
        try (InputStream in = Files.newInputStream(file)) {
            start = in.readNBytes(400);
        }
        Charset marked = marked(start);
        if (marked != null) {
            return marked;
        }
        // Text in a code page is all but never valid UTF-8, so a profile's charset does not hide a re-saved file.
        if (isValid(file, UTF_8)) {
            return UTF_8;
        }
        if (stated != null) {
            return stated;
        }
        return CodePages.recognise(wordsBeyondAscii(file))
                .orElseThrow(() -> new Refusal(UserMessage.of(
                        "the text is not UTF-8 and its code page is not clear; save it as \"CSV UTF-8\", or ",
                        Phrase.SET_IN_PROFILE.with("charset"),
                        " (windows-1251, windows-1252, windows-1254 or windows-874)")));
    }

    private static @Nullable Charset marked(byte[] start) {
        String hex = HexFormat.of().formatHex(start);
        if (hex.startsWith("efbbbf")) {
            return UTF_8;
        } else if (hex.startsWith("fffe0000") || hex.startsWith("0000feff")) {
            return Charset.forName("UTF-32");
        } else if (hex.startsWith("fffe") || hex.startsWith("feff")) {
            return StandardCharsets.UTF_16;
        }
        int[] zeros = new int[2];
        for (int i = 0; i < start.length; i++) {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > start.length / 8 && Math.min(zeros[0], zeros[1]) <= start.length / 50) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return null;
    }

    private static boolean isValid(Path file, Charset charset) throws IOException {
        try (Reader reader = Files.newBufferedReader(file, charset)) {
            reader.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    /** The file's words that hold a byte above 127, with a space between them. */
    private static byte[] wordsBeyondAscii(Path file) throws IOException {
        ByteArrayOutputStream sample = new ByteArrayOutputStream();
        ByteArrayOutputStream word = new ByteArrayOutputStream();
        boolean beyond = false;
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            int next;
            do {
                next = in.read();
                if (next >= 'A' && word.size() < 1000) {
                    word.write(next);
                    beyond |= next > 127;
                    continue;
                }
                if (beyond) {
                    word.write(' ');
                    word.writeTo(sample);
                }
                word.reset();
                beyond = false;
            } while (next >= 0 && sample.size() < SAMPLE);
        }
        return sample.toByteArray();
    }
}
