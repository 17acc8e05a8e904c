package org.invoicerelay.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.invoicerelay.rig.FakeApi;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Program;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.sandbox.Replies;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A provider behind TLS with a private authority that wants a client certificate, and a real proxy before it. */
@StandIns("byl")
class CompanyNetworkTest extends RigTest {
    private static final String TLS = "ca-certificate: cert.pem, client-certificate: cert.pem, client-key: key.pem";
    private static final String INVOICE = "provider,reference,description,unit_price\nsafe,A,Tea,5\n";
    private static final char[] STORE_PASSWORD = "password".toCharArray();
    private static KeyStore keys;

    private final List<String> received = new CopyOnWriteArrayList<>();
    private HttpsServer provider;

    @BeforeAll
    static void makeCertificate(@TempDir Path folder) throws Exception {
        Path store = folder.resolve("keys.p12");
        assertThat(new ProcessBuilder(
                                Path.of(Jar.JAVA).resolveSibling("keytool").toString(),
                                "-genkeypair",
                                "-alias",
                                "one",
                                "-keyalg",
                                "RSA",
                                "-dname",
                                "CN=test",
                                "-ext",
                                "san=ip:127.0.0.1",
                                "-storepass",
                                "password",
                                "-keystore",
                                store.toString())
                        .start()
                        .waitFor())
                .isZero();
        keys = KeyStore.getInstance(store.toFile(), STORE_PASSWORD);
    }

    private static String pem(String kind, byte[] bytes) {
        return "-----BEGIN " + kind + "-----\n" + Base64.getMimeEncoder().encodeToString(bytes) + "\n-----END " + kind
                + "-----\n";
    }

    @BeforeEach
    void startProvider() throws Exception {
        rig.write("cert.pem", pem("CERTIFICATE", keys.getCertificate("one").getEncoded()));
        rig.write(
                "key.pem", pem("PRIVATE KEY", keys.getKey("one", STORE_PASSWORD).getEncoded()));
        KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
        own.init(keys, STORE_PASSWORD);
        TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
        trusted.init(keys);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
        provider = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        provider.setHttpsConfigurator(new HttpsConfigurator(tls) {
            @Override
            public void configure(HttpsParameters connection) {
                SSLParameters parameters = tls.getDefaultSSLParameters();
                parameters.setNeedClientAuth(true);
                connection.setSSLParameters(parameters);
            }
        });
        provider.createContext("/", http -> {
            try (http) {
                received.add(
                        http.getRequestURI() + " " + http.getRequestHeaders().keySet()
                                + new String(http.getRequestBody().readAllBytes(), UTF_8));
                Replies.send(http, FakeApi.json(201, "{'data': {'id': 1, 'amount': 5}}"));
            }
        });
        provider.start();
    }

    @AfterEach
    void stopProvider() {
        provider.stop(0);
    }

    private String address() {
        return "https://127.0.0.1:" + provider.getAddress().getPort();
    }

    private Run sendWith(String settings) {
        rig.addAccount("safe", "byl", "api-key: a-key, project-id: 1, max-attempts: 1, " + settings)
                .settings("send: {patience: 1s}");
        rig.editSettings(
                "safe: {type: byl, base-url: 'http://127.0.0.1:" + rig.sandbox.port() + "/byl'",
                "safe: {type: byl, base-url: '" + address() + "'");
        return rig.send(INVOICE);
    }

    private static Program tinyproxy() throws IOException {
        return Program.start(
                "Listen 127.0.0.1\nPort PORT\nBasicAuth relay hunter2\n", System.getProperty("tinyproxy"), "-d", "-c");
    }

    @Test
    void itsOwnAuthorityAndCertificateOpenTheWay() {
        sendWith(TLS).exits(0);
        assertThat(received).hasSize(1);
    }

    @Test
    void anOpenIdIssuerIsReachedWithItsOwnCertificates() {
        rig.editSettings(
                "console: {",
                "console: {oidc: {issuer: '" + address() + "', client-id: relay, client-secret: s, " + TLS + "}, ");

        new Visitor(rig.serve().url()).get("/oauth2/authorization/company");

        assertThat(received).anyMatch(request -> request.startsWith("/.well-known/openid-configuration"));
    }

    @Test
    void anUnknownAuthorityIsSurelyUnsent() {
        sendWith("").exits(1);
        assertThat(rig.column("status")).containsExactly("failed");
        assertThat(received).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "'ca-certificate: none.pem', cannot be read",
        "'ca-certificate: key.pem', holds no CERTIFICATE",
        "'client-key: key.pem', go together",
        "'proxy: socks5://me:hunter2@p', safe.proxy must be"
    })
    void aSettingThatCannotWorkIsRefused(String setting, String problem) {
        assertThat(sendWith(setting).exits(2).err()).contains(problem).doesNotContain("hunter2");
    }

    @Test
    void aProxyThatIsDownIsSurelyUnsent() throws IOException {
        int closed;
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            closed = socket.getLocalPort();
        }
        sendWith(TLS + ", proxy: 'http://127.0.0.1:" + closed + "'").exits(1);
        assertThat(rig.results(rig.lastBatch()).get(0).toString())
                .contains("status=failed", "through the proxy 127.0.0.1:" + closed);
        assertThat(received).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"hunter2, delivered, 1", "hunter3, failed, 0"})
    @EnabledIfSystemProperty(named = "tinyproxy", matches = ".+")
    void aTunnelCarriesTheRequestOnceAndNeverTheProxysPassword(String password, String status, int requests)
            throws IOException {
        try (Program proxy = tinyproxy()) {
            Run send = sendWith(TLS + ", proxy: 'http://relay:" + password + "@127.0.0.1:" + proxy.port() + "'");
            assertThat(rig.column("status")).containsExactly(status);
            assertThat(received).hasSize(requests).noneMatch(request -> request.contains("Proxy-"));
            assertThat(send + rig.run("status", "A", "--json").out()).doesNotContain(password);
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "tinyproxy", matches = ".+")
    void plainHttpAndNotificationsGoThroughItToo() throws IOException {
        try (Program proxy = tinyproxy()) {
            String through = "proxy: 'http://relay:hunter2@127.0.0.1:" + proxy.port() + "'";
            FakeApi api = new FakeApi(rig, request -> FakeApi.json(201, "{'id': 1}"))
                    .declare("", "")
                    .account(through);
            rig.settings("notify: {url: '" + address() + "/notify', " + TLS + ", " + through + "}")
                    .serve();
            rig.write("inbox/a.csv", FakeApi.csv("A"));
            Rig.eventually(() -> assertThat(received).singleElement().asString().contains("/notify", "1 delivered"));
            assertThat(api.seen)
                    .singleElement()
                    .satisfies(request -> assertThat(request.header("Via")).contains("tinyproxy"));
        }
    }
}
