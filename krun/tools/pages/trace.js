// The page of --trace-html. FILE#72 opens it at step 72.
import {Stepper} from "./stepper.js";

const stepper = new Stepper(document), stepOfAddress = () => Number(location.hash.slice(1));

document.getElementById("title").textContent = document.title;
stepper.show(JSON.parse(document.getElementById("trace").textContent), stepOfAddress());
document.addEventListener("keydown", event => stepper.takeKey(event));
window.onhashchange = () => stepper.go(stepOfAddress());
