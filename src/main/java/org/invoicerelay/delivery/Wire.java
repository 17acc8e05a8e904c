package org.invoicerelay.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import javax.net.ssl.SSLHandshakeException;
import org.apache.hc.client5.http.classic.ExecChain;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.ChainElement;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpStatus;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.http.message.BasicClassicHttpResponse;
import org.apache.hc.core5.pool.PoolConcurrencyPolicy;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;
import org.invoicerelay.delivery.internal.http.LazyTls;
import org.invoicerelay.delivery.internal.http.Proxying;
import org.invoicerelay.delivery.internal.http.RawReply;
import org.invoicerelay.delivery.internal.http.RetryAfter;
import org.invoicerelay.settings.Network;
import org.invoicerelay.support.Words;

/**
 * The HTTP client beneath camel-http. It never repeats a request or follows a redirect, bounds a reply in size and in
 * time, and knows for certain whether a failed request can have left: every failure is a {@link NotSent} or a
 * {@link ReplyLost}.
 */
public final class Wire {
    private static final String WRITTEN = "relay.written";
    private static final int LARGEST_REPLY = 4 << 20;
    private static final byte[] TOO_LARGE = "(a reply of more than 4 MB)".getBytes(UTF_8);

    /** A connection that the server has closed would look like a lost reply. Testing one costs a millisecond. */
    private static final TimeValue TEST_AFTER_IDLE = TimeValue.ofMilliseconds(20);

    private static final Duration LONGEST_CONNECT = Duration.ofSeconds(10);
    private static final ScheduledThreadPoolExecutor DEADLINES = new ScheduledThreadPoolExecutor(1, task -> {
        Thread thread = new Thread(task, "reply-deadlines");
        thread.setDaemon(true);
        return thread;
    });

    static {
        DEADLINES.setRemoveOnCancelPolicy(true);
    }

    private final Duration timeout;
    private final BooleanSupplier mayLeave;
    private final Consumer<RawReply> heard;

    private Wire(Duration timeout, BooleanSupplier mayLeave, Consumer<RawReply> heard) {
        this.heard = heard;
        this.timeout = timeout;
        this.mayLeave = mayLeave;
    }

    public static CloseableHttpClient client(int connections, Duration timeout, BooleanSupplier mayLeave) {
        return client(connections, timeout, Network.usual(), mayLeave, reply -> {});
    }

    public static CloseableHttpClient client(Duration timeout, Network network) {
        return client(1, timeout, network, () -> true, reply -> {});
    }

    /** @param mayLeave asked on the calling thread, once connected and just before the request is written */
    static CloseableHttpClient client(
            int connections, Duration timeout, Network network, BooleanSupplier mayLeave, Consumer<RawReply> heard) {
        Wire wire = new Wire(timeout, mayLeave, heard);
        Timeout connect = Timeout.of(Collections.min(List.of(timeout, LONGEST_CONNECT)));
        Proxying proxying = new Proxying(network);
        return HttpClients.custom()
                .setRoutePlanner(proxying)
                .setDefaultCredentialsProvider(proxying)
                .addRequestInterceptorLast(proxying)
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setTlsSocketStrategy(new LazyTls(network))
                        .setPoolConcurrencyPolicy(PoolConcurrencyPolicy.LAX)
                        .setMaxConnTotal(connections)
                        .setMaxConnPerRoute(connections)
                        .setConnectionFactory(ManagedHttpClientConnectionFactory.builder()
                                .http1Config(Http1Config.custom()
                                        .setMaxLineLength(16_384)
                                        .setMaxHeaderCount(200)
                                        .build())
                                .build())
                        .setDefaultConnectionConfig(ConnectionConfig.custom()
                                .setConnectTimeout(connect)
                                .setSocketTimeout(connect)
                                .setValidateAfterInactivity(TEST_AFTER_IDLE)
                                .build())
                        .build())
                .setDefaultRequestConfig(RequestConfig.custom()
                        .setResponseTimeout(Timeout.of(timeout))
                        // Shorter than servers and address translators keep an idle connection.
                        .setConnectionKeepAlive(TimeValue.ofSeconds(4))
                        .setProtocolUpgradeEnabled(false)
                        .build())
                .disableAutomaticRetries()
                .disableRedirectHandling()
                .disableCookieManagement()
                .disableAuthCaching()
                .disableConnectionState()
                .disableContentCompression()
                .setUserAgent("invoice-relay")
                // In place of the step that answers a 401 by sending the request again.
                .replaceExecInterceptor(ChainElement.PROTOCOL.name(), Wire::classify)
                .addExecInterceptorBefore(ChainElement.MAIN_TRANSPORT.name(), "reply", wire::exchange)
                .build();
    }

    /** Whatever fails outside {@link #exchange} has failed before the request was written. */
    private static ClassicHttpResponse classify(ClassicHttpRequest request, ExecChain.Scope scope, ExecChain chain)
            throws IOException {
        HttpHost proxy = scope.route.getProxyHost();
        String through = proxy == null ? "" : " through the proxy " + proxy.toHostString();
        scope.clientContext.removeAttribute(WRITTEN);
        try {
            ClassicHttpResponse response = chain.proceed(Proxying.addressed(request, scope.route), scope);
            int status = response.getCode();
            // A refused tunnel comes back as if it were the provider's reply.
            if (scope.clientContext.getAttribute(WRITTEN) == null) {
                throw new NotSent(
                        "no connection" + through + ", which answered HTTP " + status,
                        status == HttpStatus.SC_PROXY_AUTHENTICATION_REQUIRED);
            }
            return response;
        } catch (ReplyLost | NotSent e) {
            throw e;
        } catch (IOException | HttpException e) {
            throw new NotSent("no connection" + through + ": " + Words.cause(e));
        }
    }

    private ClassicHttpResponse exchange(ClassicHttpRequest request, ExecChain.Scope scope, ExecChain chain)
            throws IOException {
        if (!mayLeave.getAsBoolean()) {
            throw new NotSent("withheld");
        }
        scope.clientContext.setAttribute(WRITTEN, true);
        // A socket time-out restarts with every byte, so it alone would never end a reply that trickles.
        AtomicBoolean expired = new AtomicBoolean();
        ScheduledFuture<?> deadline = DEADLINES.schedule(
                () -> {
                    expired.set(true);
                    scope.execRuntime.discardEndpoint();
                },
                timeout.toMillis(),
                TimeUnit.MILLISECONDS);
        try {
            ClassicHttpResponse response = chain.proceed(request, scope);
            if (response.getCode() == HttpStatus.SC_PROXY_AUTHENTICATION_REQUIRED
                    && scope.route.getProxyHost() != null
                    && !scope.route.isTunnelled()) {
                scope.execRuntime.discardEndpoint();
                scope.clientContext.removeAttribute(WRITTEN);
                return new BasicClassicHttpResponse(response.getCode());
            }
            return bounded(response, scope);
        } catch (IOException | HttpException | RuntimeException e) {
            scope.execRuntime.discardEndpoint();
            // Under TLS 1.3 a server turns our certificate down only after we have begun to write.
            if (e instanceof SSLHandshakeException
                    && String.valueOf(e.getMessage()).matches(".*fatal alert: (\\w*certificate\\w*|unknown_ca).*")) {
                throw new NotSent(
                        "no connection: the server refuses the client certificate, or wants one: " + e.getMessage());
            }
            throw new ReplyLost(
                    expired.get() || e instanceof SocketTimeoutException
                            ? "no reply within " + Words.duration(timeout)
                            : "the connection broke before a whole reply came: " + Words.shorten(Words.cause(e), 200));
        } finally {
            deadline.cancel(false);
        }
    }

    /** One past what may come, to reach the end or show an excess. A stated length keeps the buffer small. */
    private static int bytesToRead(HttpEntity entity) {
        long stated = entity.getContentLength();
        return (int) (stated < 0 ? LARGEST_REPLY : Math.min(stated, LARGEST_REPLY)) + 1;
    }

    /** Of the reply's headers only those about time go on, so that no other can steer Camel. */
    private ClassicHttpResponse bounded(ClassicHttpResponse response, ExecChain.Scope scope) throws IOException {
        HttpEntity entity = response.getEntity();
        byte[] body = entity == null ? new byte[0] : entity.getContent().readNBytes(bytesToRead(entity));
        ClassicHttpResponse reply = new BasicClassicHttpResponse(response.getCode());
        if (body.length > LARGEST_REPLY) {
            scope.execRuntime.discardEndpoint();
            body = TOO_LARGE;
            reply.setHeader(RawReply.TOO_LARGE, true);
        } else {
            scope.execRuntime.releaseEndpoint();
        }
        Header retryAfter = response.getFirstHeader("Retry-After");
        Header date = response.getFirstHeader("Date");
        if (retryAfter != null) {
            reply.setHeader(RetryAfter.HEADER, retryAfter.getValue());
        }
        if (date != null) {
            reply.setHeader(RetryAfter.SERVER_TIME, date.getValue());
        }
        heard.accept(RawReply.of(
                response.getCode(),
                body,
                retryAfter == null ? null : retryAfter.getValue(),
                date == null ? null : date.getValue(),
                reply.containsHeader(RawReply.TOO_LARGE)));
        reply.setHeader("Content-Type", ContentType.APPLICATION_JSON.getMimeType());
        reply.setEntity(new ByteArrayEntity(body, ContentType.APPLICATION_JSON));
        return reply;
    }
}
