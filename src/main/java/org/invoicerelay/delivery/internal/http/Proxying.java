package org.invoicerelay.delivery.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hc.client5.http.RouteInfo;
import org.apache.hc.client5.http.auth.AuthScope;
import org.apache.hc.client5.http.auth.Credentials;
import org.apache.hc.client5.http.auth.CredentialsProvider;
import org.apache.hc.client5.http.auth.UsernamePasswordCredentials;
import org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.EntityDetails;
import org.apache.hc.core5.http.HttpHeaders;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.HttpRequestInterceptor;
import org.apache.hc.core5.http.io.support.ClassicRequestBuilder;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.invoicerelay.settings.Network;
import org.invoicerelay.settings.Proxies;
import org.jspecify.annotations.Nullable;

/** Sends one client's requests through their proxy. Its password goes to the proxy alone, and never through a tunnel. */
public final class Proxying extends DefaultRoutePlanner implements CredentialsProvider, HttpRequestInterceptor {
    private final Network network;
    private final Map<HttpHost, Optional<Proxies.Proxy>> byTarget = new ConcurrentHashMap<>();

    public Proxying(Network network) {
        super(null);
        this.network = network;
    }

    private Optional<Proxies.Proxy> proxyOf(HttpHost target) {
        return byTarget.computeIfAbsent(target, host -> network.proxyFor(host.getSchemeName(), host.getHostName()));
    }

    @Override
    protected @Nullable HttpHost determineProxy(HttpHost target, HttpContext context) {
        return proxyOf(target)
                .map(proxy -> new HttpHost(proxy.host(), proxy.port()))
                .orElse(null);
    }

    /** Asked only for a tunnel, whose opening may be repeated: nothing of the request is in it. */
    @Override
    public @Nullable Credentials getCredentials(AuthScope scope, HttpContext context) {
        return byTarget.values().stream()
                .flatMap(Optional::stream)
                .filter(proxy -> !proxy.user().isEmpty()
                        && proxy.host().equalsIgnoreCase(scope.getHost())
                        && proxy.port() == scope.getPort())
                .findFirst()
                .map(proxy -> new UsernamePasswordCredentials(
                        proxy.user(), proxy.password().reveal().toCharArray()))
                .orElse(null);
    }

    /** Without a tunnel it is shown unasked, since answering a challenge would send the request twice. */
    @Override
    public void process(HttpRequest request, @Nullable EntityDetails entity, HttpContext context) {
        RouteInfo route = HttpClientContext.cast(context).getHttpRoute();
        if (route.getProxyHost() != null && !route.isTunnelled()) {
            proxyOf(route.getTargetHost())
                    .filter(proxy -> !proxy.user().isEmpty())
                    .ifPresent(proxy -> request.setHeader(
                            HttpHeaders.PROXY_AUTHORIZATION,
                            "Basic "
                                    + Base64.getEncoder()
                                            .encodeToString((proxy.user() + ":"
                                                            + proxy.password().reveal())
                                                    .getBytes(UTF_8))));
        }
    }

    /** Without a tunnel, a proxy must be told the whole address. The step of HttpClient's that would do so is the one that repeats requests. */
    public static ClassicHttpRequest addressed(ClassicHttpRequest request, RouteInfo route) {
        if (route.getProxyHost() == null || route.isTunnelled()) {
            return request;
        }
        ClassicRequestBuilder whole = ClassicRequestBuilder.copy(request).setHttpHost(route.getTargetHost());
        whole.setAbsoluteRequestUri(true);
        return whole.build();
    }
}
