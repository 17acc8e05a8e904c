package org.invoicerelay.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Privacy;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** Encrypts with AES-GCM under {@code relay.secret-key}, or else under a key file that is made at the first need. */
public record Encryption(Secret setting, Path keyFile) {

    private static final int SHORTEST_KEY = 32;
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;
    private static final SecureRandom RANDOM = new SecureRandom();

    public Encryption(Secret setting, Home home) {
        this(setting, home.root().resolve("secret-key"));
    }

    /** Only one process may call this at a time, or two might each make a key file. */
    public void requireKey() {
        if (key().isEmpty()) {
            try (AtomicFile file = new AtomicFile(keyFile)) {
                Privacy.keepToOwner(AtomicFile.partOf(keyFile));
                file.writer().write(Base64.getEncoder().encodeToString(random(SHORTEST_KEY)) + "\n");
                file.commit();
            } catch (IOException e) {
                throw new Refusal(keyFile + " cannot be written; set relay.secret-key instead: " + Words.cause(e), e);
            }
        }
    }

    /** @param purpose what it must be asked for with, to be decrypted */
    public String encrypt(String text, String purpose) {
        byte[] nonce = random(NONCE_BYTES);
        try {
            byte[] encrypted = cipher(Cipher.ENCRYPT_MODE, key().orElseThrow(), nonce, purpose)
                    .doFinal(text.getBytes(UTF_8));
            return Base64.getEncoder()
                    .encodeToString(ByteBuffer.allocate(nonce.length + encrypted.length)
                            .put(nonce)
                            .put(encrypted)
                            .array());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Empty if the key is lost, or is not the one that it was encrypted with. */
    public Optional<String> decrypt(String encrypted, String purpose) {
        byte[] all = Base64.getDecoder().decode(encrypted);
        Optional<String> key = key();
        try {
            return key.isEmpty()
                    ? key
                    : Optional.of(new String(
                            cipher(Cipher.DECRYPT_MODE, key.get(), Arrays.copyOf(all, NONCE_BYTES), purpose)
                                    .doFinal(all, NONCE_BYTES, all.length - NONCE_BYTES),
                            UTF_8));
        } catch (AEADBadTagException e) {
            return Optional.empty();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Where the key is expected, in words. */
    public String describe() {
        return setting.isGiven() ? "relay.secret-key" : "the file secret-key in the home folder";
    }

    private Optional<String> key() {
        try {
            Optional<String> key = setting.isGiven()
                    ? Optional.of(setting.reveal())
                    : Files.exists(keyFile)
                            ? Optional.of(Files.readString(keyFile, UTF_8).strip())
                            : Optional.empty();
            if (key.filter(text -> text.length() < SHORTEST_KEY).isPresent()) {
                throw new Refusal(describe() + " must hold at least " + SHORTEST_KEY + " random characters");
            }
            return key;
        } catch (IOException e) {
            throw new Refusal(keyFile + " cannot be read: " + Words.cause(e), e);
        }
    }

    private static Cipher cipher(int mode, String key, byte[] nonce, String purpose) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(
                mode,
                new SecretKeySpec(HexFormat.of().parseHex(Digests.of(key)), "AES"),
                new GCMParameterSpec(TAG_BITS, nonce));
        cipher.updateAAD(purpose.getBytes(UTF_8));
        return cipher;
    }

    private static byte[] random(int count) {
        byte[] bytes = new byte[count];
        RANDOM.nextBytes(bytes);
        return bytes;
    }
}
