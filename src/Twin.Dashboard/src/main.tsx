import { createRoot } from "react-dom/client";
import { App } from "./shell/App";
import { Failsafe } from "./shell/Failsafe";
import "./styles.css";

const root = document.getElementById("root");
if (root) createRoot(root).render(<Failsafe><App /></Failsafe>);
