package org.invoicerelay.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;
import org.springframework.boot.ssl.pem.PemSslStoreDetails;

/** How one address is reached: through which proxy, trusting whom, and showing which certificate. Nothing is opened before it is used. */
public final class Network {

    private final Section settings;
    private final Secret proxy;
    private final @Nullable Path authority;
    private final @Nullable Path certificate;
    private final @Nullable Path key;
    private final Secret keyPassword;

    private Network(Section settings) {
        this.settings = settings;
        this.proxy = settings.secret("proxy");
        this.authority = settings.file("ca-certificate");
        this.certificate = settings.file("client-certificate");
        this.key = settings.file("client-key");
        this.keyPassword = settings.secret("client-key-password");
        if ((certificate == null) != (key == null)) {
            throw settings.refuse("client-certificate", "and client-key go together");
        }
    }

    /** As the JVM and the environment have it. */
    public static Network usual() {
        return new Network(SettingsFile.of(Map.of()).root());
    }

    public static Network read(Section settings) {
        return new Network(settings);
    }

    /** Refuses what could not be used for that address. */
    public void requireUsable(URI address) {
        proxyFor(address.getScheme(), address.getHost());
        tls();
    }

    public Optional<Proxies.Proxy> proxyFor(String scheme, String host) {
        if (!proxy.isGiven()) {
            return Proxies.ofThisProcess().of(scheme, host);
        }
        return proxy.reveal().equals("none")
                ? Optional.empty()
                : Optional.of(Proxies.Proxy.parse(proxy.reveal(), settings.nameOf("proxy")));
    }

    /** Empty for the JVM's own. */
    public Optional<SSLContext> tls() {
        if (authority == null && certificate == null) {
            return Optional.empty();
        }
        PemSslStoreDetails trusted = authority == null
                ? null
                : PemSslStoreDetails.forCertificates(pem("ca-certificate", authority, "CERTIFICATE"));
        PemSslStoreDetails own = certificate == null
                ? null
                : PemSslStoreDetails.forCertificates(pem("client-certificate", certificate, "CERTIFICATE"))
                        .withPrivateKey(pem("client-key", requireNonNull(key), "PRIVATE KEY"))
                        .withPrivateKeyPassword(keyPassword.isGiven() ? keyPassword.reveal() : null);
        try {
            return Optional.of(SslBundle.of(new PemSslStoreBundle(own, trusted)).createSslContext());
        } catch (RuntimeException e) {
            throw settings.refuse(own == null ? "ca-certificate" : "client-key", "cannot be used: " + Words.cause(e));
        }
    }

    private String pem(String setting, Path file, String kind) {
        String text;
        try {
            text = Files.readString(file, ISO_8859_1);
        } catch (IOException e) {
            throw settings.refuse(setting, "names " + file + ", which cannot be read");
        }
        if (!text.contains(kind + "-----")) {
            throw settings.refuse(setting, "names " + file + ", which holds no " + kind + " in PEM form");
        }
        return text;
    }

    /** Equal for two that may share connections. */
    public String signature() {
        return Digests.of((proxy.isGiven() ? proxy.reveal() : "") + "\n" + authority + "\n" + certificate + "\n" + key);
    }
}
