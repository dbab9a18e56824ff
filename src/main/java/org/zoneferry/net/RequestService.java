package org.zoneferry.net;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.Request;
import org.zoneferry.transfer.OutgoingTransfer;

/** Answers the requests that the catalog alone cannot: transfers, NOTIFY and inverse queries. */
public interface RequestService {
  /** Called on an event loop, so it must not block. */
  CompletableFuture<Response> serve(Request request);

  /** What to send back. */
  sealed interface Response {}

  /** One message, which lies finished in the request's reply. */
  record Single() implements Response {}

  /**
   * A stream of messages, only ever over TCP.
   *
   * @param ended told once: null when all were sent, and otherwise why not
   */
  record Stream(OutgoingTransfer transfer, Consumer<@Nullable String> ended) implements Response {}
}
