package org.invoicerelay.delivery.internal.http;

import java.io.IOException;
import java.net.Socket;
import javax.net.ssl.SSLSocket;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.client5.http.ssl.TlsSocketStrategy;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.invoicerelay.settings.Network;
import org.jspecify.annotations.Nullable;

/** An account's TLS, set up at its first connection: loading the trusted certificates would slow every start. */
public final class LazyTls implements TlsSocketStrategy {
    private final Network network;
    private @Nullable TlsSocketStrategy strategy;

    public LazyTls(Network network) {
        this.network = network;
    }

    private synchronized TlsSocketStrategy strategy() {
        if (strategy == null) {
            strategy =
                    network.tls().map(DefaultClientTlsStrategy::new).orElseGet(DefaultClientTlsStrategy::createDefault);
        }
        return strategy;
    }

    @Override
    public SSLSocket upgrade(Socket socket, String target, int port, @Nullable Object attachment, HttpContext context)
            throws IOException {
        return strategy().upgrade(socket, target, port, attachment, context);
    }
}
