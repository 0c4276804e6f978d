package dev.routeslip.web;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.routeslip.service.SiteConfig;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.function.Supplier;

/**
 * Counts requests by the minute. Each node counts by itself, since a shared count would make every
 * read a write.
 */
public final class RequestRate {
  private final InstantSource clock;
  private final Supplier<SiteConfig> site;
  private final Cache<String, Minute> minutes =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(50_000).build();

  private record Minute(Instant endsAt, long requests) {}

  public RequestRate(InstantSource clock, Supplier<SiteConfig> site) {
    this.clock = clock;
    this.site = site;
  }

  void countSession(String username) {
    count("pages " + username, 1);
  }

  /**
   * A person's tokens together get twice the rate of one, so that making more tokens does not help.
   */
  void countToken(String username, long token) {
    count("token " + token, 1);
    count("tokens " + username, 2);
  }

  private void count(String key, long share) {
    Instant now = clock.instant();
    long most = share * site.get().quotas().requestsPerMinute();
    Minute minute =
        minutes
            .asMap()
            .merge(
                key,
                new Minute(now.plusSeconds(60), 1),
                (running, fresh) ->
                    running.endsAt().isAfter(now)
                        ? new Minute(running.endsAt(), running.requests() + 1)
                        : fresh);
    if (minute.requests() > most) {
      throw new RefusedException.TooSoonException(
          Message.of("rate.requests", most), Duration.between(now, minute.endsAt()));
    }
  }
}
