-- Runs before every app. The SDK has started the radio by its own settings: on a new board that is an open access
-- point, and an earlier program may have saved a network.
wifi.setmode(wifi.STATION, false)
wifi.sta.disconnect()
