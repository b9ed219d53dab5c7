-- Runs before every app. The SDK has started the radio by its own settings, and on a new board that is an open access
-- point. A network that it has saved stays, for an app without wifi().
wifi.setmode(wifi.STATION, false)
