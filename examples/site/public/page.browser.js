const { greeting } = await (await fetch('/api/greeting')).json();
document.querySelector('h1').textContent = greeting;
