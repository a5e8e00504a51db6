"""MX's topic templates and Home Assistant's discovery, through Mosquitto."""

import json
import re
import unittest
from urllib.request import ProxyHandler, build_opener

from harness import SIMULATOR, Station
from servers import USER, Mosquitto, certificate, wait_for

NAME = 'Bob\'s "Hill" \\'


def station_for(broker: Mosquitto, settings: str) -> Station:
    return Station(
        f"""{SIMULATOR}\nLocName={NAME}\n[MQTT]\nServer=127.0.0.1\nPort={broker.port}
        Username={USER}\nPassword=env:SECRET\n{settings}"""
    )


class Topics(unittest.TestCase):
    def test_templates(self) -> None:
        broker = Mosquitto()
        station = station_for(broker, "EnableDataUpdate=1\nEnableInterval=1")
        data = '{"name":"<#location>","t":<#temp>,"leak":<#LeakSensor4>}'
        steady = {"data": "<#timehhmmss>", "doNotTriggerOnTags": "timehhmmss"}
        updates = [
            {"topic": "now", "data": data},
            {"topic": "bad", "data": "<#tmep>"},
            {"topic": "once", "retain": True} | steady,
        ]
        timed = [{"topic": "timed", "data": "<#tempunitnodeg>", "interval": 2}]
        station.write(
            "mqtt/DataUpdateTemplate.txt", "\ufeff" + json.dumps({"topics": updates})
        )
        station.write("mqtt/intervaltemplate.txt", json.dumps({"topics": timed}))
        with station.running():
            once = broker.listen("once")
            now = json.loads(broker.listen("now", 2)[1])
            self.assertEqual((now["name"], now["leak"]), (NAME, None))
            self.assertIsInstance(now["t"], float)
            self.assertEqual(broker.listen("timed", 2), ["C", "C"])
            self.assertEqual(broker.listen("once"), once)
            self.assertIn("tmep", station.error("MQTT"))

    def test_home_assistant_also_after_the_broker_forgets(self) -> None:
        broker = Mosquitto()
        station = station_for(broker, "HomeAssistant=1")
        topic = "homeassistant/sensor/webtag/pressure/config"
        with station.running():
            broker.listen(topic)
            broker.stop()
            station.error("MQTT")
            broker.start()
            config = json.loads(broker.listen(topic)[0])
            self.assertEqual(config["device_class"], "atmospheric_pressure")
            self.assertEqual(config["unit_of_measurement"], "hPa")
            self.assertEqual(config["device"]["name"], NAME)
            state = json.loads(broker.listen(config["state_topic"])[0])
            self.assertTrue(900 < state["pressure"] < 1100)
            self.assertEqual(broker.listen(config["availability_topic"]), ["online"])
        self.assertEqual(broker.listen(config["availability_topic"]), ["offline"])

    def test_tls_and_a_wrong_password(self) -> None:
        broker, secure = Mosquitto(tls=True), "HomeAssistant=1\nUseTLS=1"
        said = station_for(broker, secure).run("status", "--test", code=1)
        self.assertIn("certificate", said)
        secure += f"\nCertificateFile={certificate()[0]}"
        station_for(broker, secure).run("status", "--test")
        said = station_for(broker, f"{secure}\nPassword=no").run(
            "status", "--test", code=1
        )
        self.assertIn("check Username and Password", said)


class Readings(unittest.TestCase):
    def test_a_json_station_subscribes_and_outlasts_its_broker(self) -> None:
        broker = Mosquitto()
        station = Station(
            f"""Type=21\n[JsonStation]\nConnectionType=2\nMqttServer=127.0.0.1
            MqttServerPort={broker.port}\nMqttTopic=wx\nMqttUsername={USER}
            MqttPassword=env:SECRET"""
        )

        def is_heard(humidity: int) -> bool:
            broker.say("wx", "{")
            broker.say("wx", json.dumps({"humidity": {"outdoor": humidity}}))
            site = re.findall(r"http://[\d.:]+", (station.dir / "log").read_text())[0]
            page = f"{site}/api/tags/process.txt"
            with build_opener(ProxyHandler({})).open(page, b"<#hum>") as answer:
                return bool(answer.read().decode() == str(humidity))

        with station.running():
            wait_for("the reading", lambda: is_heard(81))
            self.assertGreater(station.part("station")["counts"]["bad packets"], 0)
            broker.stop()
            broker.start()
            wait_for("the reading", lambda: is_heard(82))
