import java.net.*;
import java.net.http.*;

/** Given a pin's URL and a password, it reads the pin with Java's old client, and sets it with the new one. */
class Challenged {
  public static void main(String[] args) throws Exception {
    URI pin = URI.create(args[0]);
    Authenticator.setDefault(new Authenticator() {
      protected PasswordAuthentication getPasswordAuthentication() {
        return new PasswordAuthentication("x", args[1].toCharArray());
      }
    });
    System.out.println(new String(pin.toURL().openStream().readAllBytes()).trim());

    HttpClient client = HttpClient.newBuilder().authenticator(Authenticator.getDefault()).build();
    HttpRequest put = HttpRequest.newBuilder(pin).PUT(HttpRequest.BodyPublishers.ofString("1")).build();
    System.out.println(client.send(put, HttpResponse.BodyHandlers.ofString()).body().trim());
  }
}
