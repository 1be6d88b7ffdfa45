// Built from card/src. Includes Lit (BSD-3), d3 (ISC) and MDI (Apache-2.0).
var s3=Object.defineProperty;var p9=Object.getOwnPropertyDescriptor;var x=(C,H,V)=>()=>{if(V)throw V[0];try{return C&&(H=C(C=0)),H}catch(L){throw V=[L],L}};var U1=(C,H)=>{for(var V in H)s3(C,V,{get:H[V],enumerable:!0})};var Z=(C,H,V,L)=>{for(var M=L>1?void 0:L?p9(H,V):H,r=C.length-1,e;r>=0;r--)(e=C[r])&&(M=(L?e(H,V,M):e(M))||M);return L&&M&&s3(H,V,M),M};var u2,Z2,d5,u3,G1,Z3,E,c3,p5,m5=x(()=>{u2=globalThis,Z2=u2.ShadowRoot&&(u2.ShadyCSS===void 0||u2.ShadyCSS.nativeShadow)&&"adoptedStyleSheets"in Document.prototype&&"replace"in CSSStyleSheet.prototype,d5=Symbol(),u3=new WeakMap,G1=class{constructor(H,V,L){if(this._$cssResult$=!0,L!==d5)throw Error("CSSResult is not constructable. Use `unsafeCSS` or `css` instead.");this.cssText=H,this.t=V}get styleSheet(){let H=this.o,V=this.t;if(Z2&&H===void 0){let L=V!==void 0&&V.length===1;L&&(H=u3.get(V)),H===void 0&&((this.o=H=new CSSStyleSheet).replaceSync(this.cssText),L&&u3.set(V,H))}return H}toString(){return this.cssText}},Z3=C=>new G1(typeof C=="string"?C:C+"",void 0,d5),E=(C,...H)=>{let V=C.length===1?C[0]:H.reduce((L,M,r)=>L+(e=>{if(e._$cssResult$===!0)return e.cssText;if(typeof e=="number")return e;throw Error("Value passed to 'css' function must be a 'css' function result: "+e+". Use 'unsafeCSS' to pass non-literal values, but take care to ensure page security.")})(M)+C[r+1],C[0]);return new G1(V,C,d5)},c3=(C,H)=>{if(Z2)C.adoptedStyleSheets=H.map(V=>V instanceof CSSStyleSheet?V:V.styleSheet);else for(let V of H){let L=document.createElement("style"),M=u2.litNonce;M!==void 0&&L.setAttribute("nonce",M),L.textContent=V.cssText,C.appendChild(L)}},p5=Z2?C=>C:C=>C instanceof CSSStyleSheet?(H=>{let V="";for(let L of H.cssRules)V+=L.cssText;return Z3(V)})(C):C});var m9,l9,x9,v9,s9,u9,c2,S3,Z9,c9,Q1,z1,S2,h3,Y,q1=x(()=>{m5();m5();({is:m9,defineProperty:l9,getOwnPropertyDescriptor:x9,getOwnPropertyNames:v9,getOwnPropertySymbols:s9,getPrototypeOf:u9}=Object),c2=globalThis,S3=c2.trustedTypes,Z9=S3?S3.emptyScript:"",c9=c2.reactiveElementPolyfillSupport,Q1=(C,H)=>C,z1={toAttribute(C,H){switch(H){case Boolean:C=C?Z9:null;break;case Object:case Array:C=C==null?C:JSON.stringify(C)}return C},fromAttribute(C,H){let V=C;switch(H){case Boolean:V=C!==null;break;case Number:V=C===null?null:Number(C);break;case Object:case Array:try{V=JSON.parse(C)}catch{V=null}}return V}},S2=(C,H)=>!m9(C,H),h3={attribute:!0,type:String,converter:z1,reflect:!1,useDefault:!1,hasChanged:S2};Symbol.metadata??=Symbol("metadata"),c2.litPropertyMetadata??=new WeakMap;Y=class extends HTMLElement{static addInitializer(H){this._$Ei(),(this.l??=[]).push(H)}static get observedAttributes(){return this.finalize(),this._$Eh&&[...this._$Eh.keys()]}static createProperty(H,V=h3){if(V.state&&(V.attribute=!1),this._$Ei(),this.prototype.hasOwnProperty(H)&&((V=Object.create(V)).wrapped=!0),this.elementProperties.set(H,V),!V.noAccessor){let L=Symbol(),M=this.getPropertyDescriptor(H,L,V);M!==void 0&&l9(this.prototype,H,M)}}static getPropertyDescriptor(H,V,L){let{get:M,set:r}=x9(this.prototype,H)??{get(){return this[V]},set(e){this[V]=e}};return{get:M,set(e){let t=M?.call(this);r?.call(this,e),this.requestUpdate(H,t,L)},configurable:!0,enumerable:!0}}static getPropertyOptions(H){return this.elementProperties.get(H)??h3}static _$Ei(){if(this.hasOwnProperty(Q1("elementProperties")))return;let H=u9(this);H.finalize(),H.l!==void 0&&(this.l=[...H.l]),this.elementProperties=new Map(H.elementProperties)}static finalize(){if(this.hasOwnProperty(Q1("finalized")))return;if(this.finalized=!0,this._$Ei(),this.hasOwnProperty(Q1("properties"))){let V=this.properties,L=[...v9(V),...s9(V)];for(let M of L)this.createProperty(M,V[M])}let H=this[Symbol.metadata];if(H!==null){let V=litPropertyMetadata.get(H);if(V!==void 0)for(let[L,M]of V)this.elementProperties.set(L,M)}this._$Eh=new Map;for(let[V,L]of this.elementProperties){let M=this._$Eu(V,L);M!==void 0&&this._$Eh.set(M,V)}this.elementStyles=this.finalizeStyles(this.styles)}static finalizeStyles(H){let V=[];if(Array.isArray(H)){let L=new Set(H.flat(1/0).reverse());for(let M of L)V.unshift(p5(M))}else H!==void 0&&V.push(p5(H));return V}static _$Eu(H,V){let L=V.attribute;return L===!1?void 0:typeof L=="string"?L:typeof H=="string"?H.toLowerCase():void 0}constructor(){super(),this._$Ep=void 0,this.isUpdatePending=!1,this.hasUpdated=!1,this._$Em=null,this._$Ev()}_$Ev(){this._$ES=new Promise(H=>this.enableUpdating=H),this._$AL=new Map,this._$E_(),this.requestUpdate(),this.constructor.l?.forEach(H=>H(this))}addController(H){(this._$EO??=new Set).add(H),this.renderRoot!==void 0&&this.isConnected&&H.hostConnected?.()}removeController(H){this._$EO?.delete(H)}_$E_(){let H=new Map,V=this.constructor.elementProperties;for(let L of V.keys())this.hasOwnProperty(L)&&(H.set(L,this[L]),delete this[L]);H.size>0&&(this._$Ep=H)}createRenderRoot(){let H=this.shadowRoot??this.attachShadow(this.constructor.shadowRootOptions);return c3(H,this.constructor.elementStyles),H}connectedCallback(){this.renderRoot??=this.createRenderRoot(),this.enableUpdating(!0),this._$EO?.forEach(H=>H.hostConnected?.())}enableUpdating(H){}disconnectedCallback(){this._$EO?.forEach(H=>H.hostDisconnected?.())}attributeChangedCallback(H,V,L){this._$AK(H,L)}_$ET(H,V){let L=this.constructor.elementProperties.get(H),M=this.constructor._$Eu(H,L);if(M!==void 0&&L.reflect===!0){let r=(L.converter?.toAttribute!==void 0?L.converter:z1).toAttribute(V,L.type);this._$Em=H,r==null?this.removeAttribute(M):this.setAttribute(M,r),this._$Em=null}}_$AK(H,V){let L=this.constructor,M=L._$Eh.get(H);if(M!==void 0&&this._$Em!==M){let r=L.getPropertyOptions(M),e=typeof r.converter=="function"?{fromAttribute:r.converter}:r.converter?.fromAttribute!==void 0?r.converter:z1;this._$Em=M;let t=e.fromAttribute(V,r.type);this[M]=t??this._$Ej?.get(M)??t,this._$Em=null}}requestUpdate(H,V,L,M=!1,r){if(H!==void 0){let e=this.constructor;if(M===!1&&(r=this[H]),L??=e.getPropertyOptions(H),!((L.hasChanged??S2)(r,V)||L.useDefault&&L.reflect&&r===this._$Ej?.get(H)&&!this.hasAttribute(e._$Eu(H,L))))return;this.C(H,V,L)}this.isUpdatePending===!1&&(this._$ES=this._$EP())}C(H,V,{useDefault:L,reflect:M,wrapped:r},e){L&&!(this._$Ej??=new Map).has(H)&&(this._$Ej.set(H,e??V??this[H]),r!==!0||e!==void 0)||(this._$AL.has(H)||(this.hasUpdated||L||(V=void 0),this._$AL.set(H,V)),M===!0&&this._$Em!==H&&(this._$Eq??=new Set).add(H))}async _$EP(){this.isUpdatePending=!0;try{await this._$ES}catch(V){Promise.reject(V)}let H=this.scheduleUpdate();return H!=null&&await H,!this.isUpdatePending}scheduleUpdate(){return this.performUpdate()}performUpdate(){if(!this.isUpdatePending)return;if(!this.hasUpdated){if(this.renderRoot??=this.createRenderRoot(),this._$Ep){for(let[M,r]of this._$Ep)this[M]=r;this._$Ep=void 0}let L=this.constructor.elementProperties;if(L.size>0)for(let[M,r]of L){let{wrapped:e}=r,t=this[M];e!==!0||this._$AL.has(M)||t===void 0||this.C(M,void 0,r,t)}}let H=!1,V=this._$AL;try{H=this.shouldUpdate(V),H?(this.willUpdate(V),this._$EO?.forEach(L=>L.hostUpdate?.()),this.update(V)):this._$EM()}catch(L){throw H=!1,this._$EM(),L}H&&this._$AE(V)}willUpdate(H){}_$AE(H){this._$EO?.forEach(V=>V.hostUpdated?.()),this.hasUpdated||(this.hasUpdated=!0,this.firstUpdated(H)),this.updated(H)}_$EM(){this._$AL=new Map,this.isUpdatePending=!1}get updateComplete(){return this.getUpdateComplete()}getUpdateComplete(){return this._$ES}shouldUpdate(H){return!0}update(H){this._$Eq&&=this._$Eq.forEach(V=>this._$ET(V,this[V])),this._$EM()}updated(H){}firstUpdated(H){}};Y.elementStyles=[],Y.shadowRootOptions={mode:"open"},Y[Q1("elementProperties")]=new Map,Y[Q1("finalized")]=new Map,c9?.({ReactiveElement:Y}),(c2.reactiveElementVersions??=[]).push("2.1.2")});function P3(C,H){if(!u5(C)||!C.hasOwnProperty("raw"))throw Error("invalid template strings array");return g3!==void 0?g3.createHTML(H):H}function p1(C,H,V=C,L){if(H===k)return H;let M=L!==void 0?V._$Co?.[L]:V._$Cl,r=X1(H)?void 0:H._$litDirective$;return M?.constructor!==r&&(M?._$AO?.(!1),r===void 0?M=void 0:(M=new r(C),M._$AT(C,V,L)),L!==void 0?(V._$Co??=[])[L]=M:V._$Cl=M),M!==void 0&&(H=p1(C,M._$AS(C,H.values),M,L)),H}var x5,f3,h2,g3,v5,J,s5,S9,d1,j1,X1,u5,_3,l5,K1,O3,y3,A1,k3,w3,T3,Z5,p,T,q8,k,m,b3,n1,B3,Y1,f2,h1,m1,g2,O2,y2,k2,R3,h9,F3,U=x(()=>{x5=globalThis,f3=C=>C,h2=x5.trustedTypes,g3=h2?h2.createPolicy("lit-html",{createHTML:C=>C}):void 0,v5="$lit$",J=`lit$${Math.random().toFixed(9).slice(2)}$`,s5="?"+J,S9=`<${s5}>`,d1=document,j1=()=>d1.createComment(""),X1=C=>C===null||typeof C!="object"&&typeof C!="function",u5=Array.isArray,_3=C=>u5(C)||typeof C?.[Symbol.iterator]=="function",l5=`[ 	
\f\r]`,K1=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,O3=/-->/g,y3=/>/g,A1=RegExp(`>|${l5}(?:([^\\s"'>=/]+)(${l5}*=${l5}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),k3=/'/g,w3=/"/g,T3=/^(?:script|style|textarea|title)$/i,Z5=C=>(H,...V)=>({_$litType$:C,strings:H,values:V}),p=Z5(1),T=Z5(2),q8=Z5(3),k=Symbol.for("lit-noChange"),m=Symbol.for("lit-nothing"),b3=new WeakMap,n1=d1.createTreeWalker(d1,129);B3=(C,H)=>{let V=C.length-1,L=[],M,r=H===2?"<svg>":H===3?"<math>":"",e=K1;for(let t=0;t<V;t++){let i=C[t],o,A,a=-1,n=0;for(;n<i.length&&(e.lastIndex=n,A=e.exec(i),A!==null);)n=e.lastIndex,e===K1?A[1]==="!--"?e=O3:A[1]!==void 0?e=y3:A[2]!==void 0?(T3.test(A[2])&&(M=RegExp("</"+A[2],"g")),e=A1):A[3]!==void 0&&(e=A1):e===A1?A[0]===">"?(e=M??K1,a=-1):A[1]===void 0?a=-2:(a=e.lastIndex-A[2].length,o=A[1],e=A[3]===void 0?A1:A[3]==='"'?w3:k3):e===w3||e===k3?e=A1:e===O3||e===y3?e=K1:(e=A1,M=void 0);let d=e===A1&&C[t+1].startsWith("/>")?" ":"";r+=e===K1?i+S9:a>=0?(L.push(o),i.slice(0,a)+v5+i.slice(a)+J+d):i+J+(a===-2?t:d)}return[P3(C,r+(C[V]||"<?>")+(H===2?"</svg>":H===3?"</math>":"")),L]},Y1=class C{constructor({strings:H,_$litType$:V},L){let M;this.parts=[];let r=0,e=0,t=H.length-1,i=this.parts,[o,A]=B3(H,V);if(this.el=C.createElement(o,L),n1.currentNode=this.el.content,V===2||V===3){let a=this.el.content.firstChild;a.replaceWith(...a.childNodes)}for(;(M=n1.nextNode())!==null&&i.length<t;){if(M.nodeType===1){if(M.hasAttributes())for(let a of M.getAttributeNames())if(a.endsWith(v5)){let n=A[e++],d=M.getAttribute(a).split(J),l=/([.?@])?(.*)/.exec(n);i.push({type:1,index:r,name:l[2],strings:d,ctor:l[1]==="."?g2:l[1]==="?"?O2:l[1]==="@"?y2:m1}),M.removeAttribute(a)}else a.startsWith(J)&&(i.push({type:6,index:r}),M.removeAttribute(a));if(T3.test(M.tagName)){let a=M.textContent.split(J),n=a.length-1;if(n>0){M.textContent=h2?h2.emptyScript:"";for(let d=0;d<n;d++)M.append(a[d],j1()),n1.nextNode(),i.push({type:2,index:++r});M.append(a[n],j1())}}}else if(M.nodeType===8)if(M.data===s5)i.push({type:2,index:r});else{let a=-1;for(;(a=M.data.indexOf(J,a+1))!==-1;)i.push({type:7,index:r}),a+=J.length-1}r++}}static createElement(H,V){let L=d1.createElement("template");return L.innerHTML=H,L}};f2=class{constructor(H,V){this._$AV=[],this._$AN=void 0,this._$AD=H,this._$AM=V}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(H){let{el:{content:V},parts:L}=this._$AD,M=(H?.creationScope??d1).importNode(V,!0);n1.currentNode=M;let r=n1.nextNode(),e=0,t=0,i=L[0];for(;i!==void 0;){if(e===i.index){let o;i.type===2?o=new h1(r,r.nextSibling,this,H):i.type===1?o=new i.ctor(r,i.name,i.strings,this,H):i.type===6&&(o=new k2(r,this,H)),this._$AV.push(o),i=L[++t]}e!==i?.index&&(r=n1.nextNode(),e++)}return n1.currentNode=d1,M}p(H){let V=0;for(let L of this._$AV)L!==void 0&&(L.strings!==void 0?(L._$AI(H,L,V),V+=L.strings.length-2):L._$AI(H[V])),V++}},h1=class C{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(H,V,L,M){this.type=2,this._$AH=m,this._$AN=void 0,this._$AA=H,this._$AB=V,this._$AM=L,this.options=M,this._$Cv=M?.isConnected??!0}get parentNode(){let H=this._$AA.parentNode,V=this._$AM;return V!==void 0&&H?.nodeType===11&&(H=V.parentNode),H}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(H,V=this){H=p1(this,H,V),X1(H)?H===m||H==null||H===""?(this._$AH!==m&&this._$AR(),this._$AH=m):H!==this._$AH&&H!==k&&this._(H):H._$litType$!==void 0?this.$(H):H.nodeType!==void 0?this.T(H):_3(H)?this.k(H):this._(H)}O(H){return this._$AA.parentNode.insertBefore(H,this._$AB)}T(H){this._$AH!==H&&(this._$AR(),this._$AH=this.O(H))}_(H){this._$AH!==m&&X1(this._$AH)?this._$AA.nextSibling.data=H:this.T(d1.createTextNode(H)),this._$AH=H}$(H){let{values:V,_$litType$:L}=H,M=typeof L=="number"?this._$AC(H):(L.el===void 0&&(L.el=Y1.createElement(P3(L.h,L.h[0]),this.options)),L);if(this._$AH?._$AD===M)this._$AH.p(V);else{let r=new f2(M,this),e=r.u(this.options);r.p(V),this.T(e),this._$AH=r}}_$AC(H){let V=b3.get(H.strings);return V===void 0&&b3.set(H.strings,V=new Y1(H)),V}k(H){u5(this._$AH)||(this._$AH=[],this._$AR());let V=this._$AH,L,M=0;for(let r of H)M===V.length?V.push(L=new C(this.O(j1()),this.O(j1()),this,this.options)):L=V[M],L._$AI(r),M++;M<V.length&&(this._$AR(L&&L._$AB.nextSibling,M),V.length=M)}_$AR(H=this._$AA.nextSibling,V){for(this._$AP?.(!1,!0,V);H!==this._$AB;){let L=f3(H).nextSibling;f3(H).remove(),H=L}}setConnected(H){this._$AM===void 0&&(this._$Cv=H,this._$AP?.(H))}},m1=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(H,V,L,M,r){this.type=1,this._$AH=m,this._$AN=void 0,this.element=H,this.name=V,this._$AM=M,this.options=r,L.length>2||L[0]!==""||L[1]!==""?(this._$AH=Array(L.length-1).fill(new String),this.strings=L):this._$AH=m}_$AI(H,V=this,L,M){let r=this.strings,e=!1;if(r===void 0)H=p1(this,H,V,0),e=!X1(H)||H!==this._$AH&&H!==k,e&&(this._$AH=H);else{let t=H,i,o;for(H=r[0],i=0;i<r.length-1;i++)o=p1(this,t[L+i],V,i),o===k&&(o=this._$AH[i]),e||=!X1(o)||o!==this._$AH[i],o===m?H=m:H!==m&&(H+=(o??"")+r[i+1]),this._$AH[i]=o}e&&!M&&this.j(H)}j(H){H===m?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,H??"")}},g2=class extends m1{constructor(){super(...arguments),this.type=3}j(H){this.element[this.name]=H===m?void 0:H}},O2=class extends m1{constructor(){super(...arguments),this.type=4}j(H){this.element.toggleAttribute(this.name,!!H&&H!==m)}},y2=class extends m1{constructor(H,V,L,M,r){super(H,V,L,M,r),this.type=5}_$AI(H,V=this){if((H=p1(this,H,V,0)??m)===k)return;let L=this._$AH,M=H===m&&L!==m||H.capture!==L.capture||H.once!==L.once||H.passive!==L.passive,r=H!==m&&(L===m||M);M&&this.element.removeEventListener(this.name,this,L),r&&this.element.addEventListener(this.name,this,H),this._$AH=H}handleEvent(H){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,H):this._$AH.handleEvent(H)}},k2=class{constructor(H,V,L){this.element=H,this.type=6,this._$AN=void 0,this._$AM=V,this.options=L}get _$AU(){return this._$AM._$AU}_$AI(H){p1(this,H)}},R3={M:v5,P:J,A:s5,C:1,L:B3,R:f2,D:_3,V:p1,I:h1,H:m1,N:O2,U:y2,B:g2,F:k2},h9=x5.litHtmlPolyfillSupport;h9?.(Y1,h1),(x5.litHtmlVersions??=[]).push("3.3.3");F3=(C,H,V)=>{let L=V?.renderBefore??H,M=L._$litPart$;if(M===void 0){let r=V?.renderBefore??null;L._$litPart$=M=new h1(H.insertBefore(j1(),r),r,void 0,V??{})}return M._$AI(C),M}});var c5,P,f9,$3=x(()=>{q1();q1();U();U();c5=globalThis,P=class extends Y{constructor(){super(...arguments),this.renderOptions={host:this},this._$Do=void 0}createRenderRoot(){let H=super.createRenderRoot();return this.renderOptions.renderBefore??=H.firstChild,H}update(H){let V=this.render();this.hasUpdated||(this.renderOptions.isConnected=this.isConnected),super.update(H),this._$Do=F3(V,this.renderRoot,this.renderOptions)}connectedCallback(){super.connectedCallback(),this._$Do?.setConnected(!0)}disconnectedCallback(){super.disconnectedCallback(),this._$Do?.setConnected(!1)}render(){return k}};P._$litElement$=!0,P.finalized=!0,c5.litElementHydrateSupport?.({LitElement:P});f9=c5.litElementPolyfillSupport;f9?.({LitElement:P});(c5.litElementVersions??=[]).push("4.2.2")});var E3=x(()=>{});var B=x(()=>{q1();U();$3();E3()});var D3=x(()=>{});function y(C){return(H,V)=>typeof V=="object"?O9(C,H,V):((L,M,r)=>{let e=M.hasOwnProperty(r);return M.constructor.createProperty(r,L),e?Object.getOwnPropertyDescriptor(M,r):void 0})(C,H,V)}var g9,O9,S5=x(()=>{q1();g9={attribute:!0,type:String,converter:z1,reflect:!1,hasChanged:S2},O9=(C=g9,H,V)=>{let{kind:L,metadata:M}=V,r=globalThis.litPropertyMetadata.get(M);if(r===void 0&&globalThis.litPropertyMetadata.set(M,r=new Map),L==="setter"&&((C=Object.create(C)).wrapped=!0),r.set(V.name,C),L==="accessor"){let{name:e}=V;return{set(t){let i=H.get.call(this);H.set.call(this,t),this.requestUpdate(e,i,C,!0,t)},init(t){return t!==void 0&&this.C(e,void 0,C,t),t}}}if(L==="setter"){let{name:e}=V;return function(t){let i=this[e];H.call(this,t),this.requestUpdate(e,i,C,!0,t)}}throw Error("Unsupported decorator location: "+L)}});function h(C){return y({...C,state:!0,attribute:!1})}var N3=x(()=>{S5();});var W3=x(()=>{});var l1,f1=x(()=>{l1=(C,H,V)=>(V.configurable=!0,V.enumerable=!0,Reflect.decorate&&typeof H!="object"&&Object.defineProperty(C,H,V),V)});function I3(C,H){return(V,L,M)=>{let r=e=>e.renderRoot?.querySelector(C)??null;if(H){let{get:e,set:t}=typeof L=="object"?V:M??(()=>{let i=Symbol();return{get(){return this[i]},set(o){this[i]=o}}})();return l1(V,L,{get(){let i=e.call(this);return i===void 0&&(i=r(this),(i!==null||this.hasUpdated)&&t.call(this,i)),i}})}return l1(V,L,{get(){return r(this)}})}}var U3=x(()=>{f1();});var G3=x(()=>{f1();});var Q3=x(()=>{f1();});var z3=x(()=>{f1();});var q3=x(()=>{f1();});var g1=x(()=>{D3();S5();N3();W3();U3();G3();Q3();z3();q3()});var w2,D,G,V1=x(()=>{w2={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},D=C=>(...H)=>({_$litDirective$:C,values:H}),G=class{constructor(H){}get _$AU(){return this._$AM._$AU}_$AT(H,V,L){this._$Ct=H,this._$AM=V,this._$Ci=L}_$AS(H,V){return this.update(H,V)}update(H,V){return this.render(...V)}}});var y9,J1,K3=x(()=>{U();V1();y9={},J1=D(class extends G{constructor(){super(...arguments),this.ot=y9}render(C,H){return H()}update(C,[H,V]){if(Array.isArray(H)){if(Array.isArray(this.ot)&&this.ot.length===H.length&&H.every((L,M)=>L===this.ot[M]))return k}else if(this.ot===H)return k;return this.ot=Array.isArray(H)?Array.from(H):H,this.render(H,V)}})});var h5=x(()=>{K3()});var k9,j3,Y3,J3,X3,O1,L1,w9,b2,C0,_2,C2=x(()=>{U();({I:k9}=R3),j3=C=>C,Y3=C=>C===null||typeof C!="object"&&typeof C!="function",J3=C=>C.strings===void 0,X3=()=>document.createComment(""),O1=(C,H,V)=>{let L=C._$AA.parentNode,M=H===void 0?C._$AB:H._$AA;if(V===void 0){let r=L.insertBefore(X3(),M),e=L.insertBefore(X3(),M);V=new k9(r,e,C,C.options)}else{let r=V._$AB.nextSibling,e=V._$AM,t=e!==C;if(t){let i;V._$AQ?.(C),V._$AM=C,V._$AP!==void 0&&(i=C._$AU)!==e._$AU&&V._$AP(i)}if(r!==M||t){let i=V._$AA;for(;i!==r;){let o=j3(i).nextSibling;j3(L).insertBefore(i,M),i=o}}}return V},L1=(C,H,V=C)=>(C._$AI(H,V),C),w9={},b2=(C,H=w9)=>C._$AH=H,C0=C=>C._$AH,_2=C=>{C._$AR(),C._$AA.remove()}});function b9(C){this._$AN!==void 0?(T2(this),this._$AM=C,H0(this)):this._$AM=C}function _9(C,H=!1,V=0){let L=this._$AH,M=this._$AN;if(M!==void 0&&M.size!==0)if(H)if(Array.isArray(L))for(let r=V;r<L.length;r++)H2(L[r],!1),T2(L[r]);else L!=null&&(H2(L,!1),T2(L));else H2(this,C)}var H2,T2,H0,T9,y1,f5=x(()=>{C2();V1();V1();H2=(C,H)=>{let V=C._$AN;if(V===void 0)return!1;for(let L of V)L._$AO?.(H,!1),H2(L,H);return!0},T2=C=>{let H,V;do{if((H=C._$AM)===void 0)break;V=H._$AN,V.delete(C),C=H}while(V?.size===0)},H0=C=>{for(let H;H=C._$AM;C=H){let V=H._$AN;if(V===void 0)H._$AN=V=new Set;else if(V.has(C))break;V.add(C),T9(H)}};T9=C=>{C.type==w2.CHILD&&(C._$AP??=_9,C._$AQ??=b9)},y1=class extends G{constructor(){super(...arguments),this._$AN=void 0}_$AT(H,V,L){super._$AT(H,V,L),H0(this),this.isConnected=H._$AU}_$AO(H,V=!0){H!==this.isConnected&&(this.isConnected=H,H?this.reconnected?.():this.disconnected?.()),V&&(H2(this,H),T2(this))}setValue(H){if(J3(this._$Ct))this._$Ct._$AI(H,this);else{let V=[...this._$Ct._$AH];V[this._$Ci]=H,this._$Ct._$AI(V,this,0)}}disconnected(){}reconnected(){}}});var g5,V0,L0=x(()=>{U();f5();V1();g5=new WeakMap,V0=D(class extends y1{render(C){return m}update(C,[H]){let V=H!==this.G;return V&&this.rt(void 0),(V||this.lt!==this.ct)&&(this.G=H,this.ht=C.options?.host,this.rt(this.ct=C.element)),m}rt(C){if(this.G!==void 0)if(this.isConnected||(C=void 0),typeof this.G=="function"){let H=this.ht??globalThis,V=g5.get(H);V===void 0&&(V=new WeakMap,g5.set(H,V)),V.get(this.G)!==void 0&&this.G.call(this.ht,void 0),V.set(this.G,C),C!==void 0&&this.G.call(this.ht,C)}else this.G.value=C}get lt(){return typeof this.G=="function"?g5.get(this.ht??globalThis)?.get(this.G):this.G?.value}disconnected(){this.lt===this.ct&&this.rt(void 0)}reconnected(){this.rt(this.ct)}})});var M0=x(()=>{L0()});var r0,e0,t0=x(()=>{U();V1();C2();r0=(C,H,V)=>{let L=new Map;for(let M=H;M<=V;M++)L.set(C[M],M);return L},e0=D(class extends G{constructor(C){if(super(C),C.type!==w2.CHILD)throw Error("repeat() can only be used in text expressions")}dt(C,H,V){let L;V===void 0?V=H:H!==void 0&&(L=H);let M=[],r=[],e=0;for(let t of C)M[e]=L?L(t,e):e,r[e]=V(t,e),e++;return{values:r,keys:M}}render(C,H,V){return this.dt(C,H,V).values}update(C,[H,V,L]){let M=C0(C),{values:r,keys:e}=this.dt(H,V,L);if(!Array.isArray(M))return this.ut=e,r;let t=this.ut??=[],i=[],o,A,a=0,n=M.length-1,d=0,l=r.length-1;for(;a<=n&&d<=l;)if(M[a]===null)a++;else if(M[n]===null)n--;else if(t[a]===e[d])i[d]=L1(M[a],r[d]),a++,d++;else if(t[n]===e[l])i[l]=L1(M[n],r[l]),n--,l--;else if(t[a]===e[l])i[l]=L1(M[a],r[l]),O1(C,i[l+1],M[a]),a++,l--;else if(t[n]===e[d])i[d]=L1(M[n],r[d]),O1(C,M[a],M[n]),n--,d++;else if(o===void 0&&(o=r0(e,d,l),A=r0(t,a,n)),o.has(t[a]))if(o.has(t[n])){let v=A.get(e[d]),c=v!==void 0?M[v]:null;if(c===null){let s=O1(C,M[a]);L1(s,r[d]),i[d]=s}else i[d]=L1(c,r[d]),O1(C,M[a],c),M[v]=null;d++}else _2(M[n]),n--;else _2(M[a]),a++;for(;d<=l;){let v=O1(C,i[l+1]);L1(v,r[d]),i[d++]=v}for(;a<=n;){let v=M[a++];v!==null&&_2(v)}return this.ut=e,b2(C,i),k}})});var i0=x(()=>{t0()});function V2(C,H){return C==null||H==null?NaN:C<H?-1:C>H?1:C>=H?0:NaN}function P9(C,H){return C==null||H==null?NaN:H<C?-1:H>C?1:H>=C?0:NaN}function o0(C){let H,V,L;C.length!==2?(H=V2,V=(t,i)=>V2(C(t),i),L=(t,i)=>C(t)-i):(H=C===V2||C===P9?C:B9,V=C,L=C);function M(t,i,o=0,A=t.length){if(o<A){if(H(i,i)!==0)return A;do{let a=o+A>>>1;V(t[a],i)<0?o=a+1:A=a}while(o<A)}return o}function r(t,i,o=0,A=t.length){if(o<A){if(H(i,i)!==0)return A;do{let a=o+A>>>1;V(t[a],i)<=0?o=a+1:A=a}while(o<A)}return o}function e(t,i,o=0,A=t.length){let a=M(t,i,o,A-1);return a>o&&L(t[a-1],i)>-L(t[a],i)?a-1:a}return{left:M,center:e,right:r}}function B9(){return 0}function R9(C){return C===null?NaN:+C}function n0(C){return function(H,V,L=V){if(!((V=+V)>=0))throw new RangeError("invalid rx");if(!((L=+L)>=0))throw new RangeError("invalid ry");let{data:M,width:r,height:e}=H;if(!((r=Math.floor(r))>=0))throw new RangeError("invalid width");if(!((e=Math.floor(e!==void 0?e:M.length/r))>=0))throw new RangeError("invalid height");if(!r||!e||!V&&!L)return H;let t=V&&C(V),i=L&&C(L),o=M.slice();return t&&i?(k1(t,o,M,r,e),k1(t,M,o,r,e),k1(t,o,M,r,e),w1(i,M,o,r,e),w1(i,o,M,r,e),w1(i,M,o,r,e)):t?(k1(t,M,o,r,e),k1(t,o,M,r,e),k1(t,M,o,r,e)):i&&(w1(i,M,o,r,e),w1(i,o,M,r,e),w1(i,M,o,r,e)),H}}function k1(C,H,V,L,M){for(let r=0,e=L*M;r<e;)C(H,V,r,r+=L,1)}function w1(C,H,V,L,M){for(let r=0,e=L*M;r<L;++r)C(H,V,r,r+e,L)}function F9(C){let H=d0(C);return(V,L,M,r,e)=>{M<<=2,r<<=2,e<<=2,H(V,L,M+0,r+0,e),H(V,L,M+1,r+1,e),H(V,L,M+2,r+2,e),H(V,L,M+3,r+3,e)}}function d0(C){let H=Math.floor(C);if(H===C)return $9(C);let V=C-H,L=2*C+1;return(M,r,e,t,i)=>{if(!((t-=i)>=e))return;let o=H*r[e],A=i*H,a=A+i;for(let n=e,d=e+A;n<d;n+=i)o+=r[Math.min(t,n)];for(let n=e,d=t;n<=d;n+=i)o+=r[Math.min(t,n+A)],M[n]=(o+V*(r[Math.max(e,n-a)]+r[Math.min(t,n+a)]))/L,o-=r[Math.max(e,n-A)]}}function $9(C){let H=2*C+1;return(V,L,M,r,e)=>{if(!((r-=e)>=M))return;let t=C*L[M],i=e*C;for(let o=M,A=M+i;o<A;o+=e)t+=L[Math.min(r,o)];for(let o=M,A=r;o<=A;o+=e)t+=L[Math.min(r,o+i)],V[o]=t/H,t-=L[Math.max(M,o-i)]}}function P2(C,H,V){let L=(H-C)/Math.max(0,V),M=Math.floor(Math.log10(L)),r=L/Math.pow(10,M),e=r>=D9?10:r>=N9?5:r>=W9?2:1,t,i,o;return M<0?(o=Math.pow(10,-M)/e,t=Math.round(C*o),i=Math.round(H*o),t/o<C&&++t,i/o>H&&--i,o=-o):(o=Math.pow(10,M)*e,t=Math.round(C/o),i=Math.round(H/o),t*o<C&&++t,i*o>H&&--i),i<t&&.5<=V&&V<2?P2(C,H,V*2):[t,i,o]}function p0(C,H,V){if(H=+H,C=+C,V=+V,!(V>0))return[];if(C===H)return[C];let L=H<C,[M,r,e]=L?P2(H,C,V):P2(C,H,V);if(!(r>=M))return[];let t=r-M+1,i=new Array(t);if(L)if(e<0)for(let o=0;o<t;++o)i[o]=(r-o)/-e;else for(let o=0;o<t;++o)i[o]=(r-o)*e;else if(e<0)for(let o=0;o<t;++o)i[o]=(M+o)/-e;else for(let o=0;o<t;++o)i[o]=(M+o)*e;return i}function B2(C,H,V){return H=+H,C=+C,V=+V,P2(C,H,V)[2]}function m0(C,H,V){H=+H,C=+C,V=+V;let L=H<C,M=L?B2(H,C,V):B2(C,H,V);return(L?-1:1)*(M<0?1/-M:M)}function I9(C){return function(V,L=0,M=V.length){let r=M-(L=+L);for(;r;){let e=C()*r--|0,t=V[r+L];V[r+L]=V[e+L],V[e+L]=t}return V}}var a0,A0,tH,iH,oH,aH,E9,AH,D9,N9,W9,nH,l0=x(()=>{a0=o0(V2),A0=a0.right,tH=a0.left,iH=o0(R9).center,oH=n0(d0),aH=n0(F9);E9=Array.prototype,AH=E9.slice,D9=Math.sqrt(50),N9=Math.sqrt(10),W9=Math.sqrt(2);nH=I9(Math.random)});function P1(C,H,V){C.prototype=H.prototype=V,V.constructor=C}function r2(C,H){var V=Object.create(C.prototype);for(var L in H)V[L]=H[L];return V}function M1(){}function v0(){return this.rgb().formatHex()}function X9(){return this.rgb().formatHex8()}function Y9(){return y0(this).formatHsl()}function s0(){return this.rgb().formatRgb()}function B1(C){var H,V;return C=(C+"").trim().toLowerCase(),(H=U9.exec(C))?(V=H[1].length,H=parseInt(H[1],16),V===6?u0(H):V===3?new g(H>>8&15|H>>4&240,H>>4&15|H&240,(H&15)<<4|H&15,1):V===8?R2(H>>24&255,H>>16&255,H>>8&255,(H&255)/255):V===4?R2(H>>12&15|H>>8&240,H>>8&15|H>>4&240,H>>4&15|H&240,((H&15)<<4|H&15)/255):null):(H=G9.exec(C))?new g(H[1],H[2],H[3],1):(H=Q9.exec(C))?new g(H[1]*255/100,H[2]*255/100,H[3]*255/100,1):(H=z9.exec(C))?R2(H[1],H[2],H[3],H[4]):(H=q9.exec(C))?R2(H[1]*255/100,H[2]*255/100,H[3]*255/100,H[4]):(H=K9.exec(C))?S0(H[1],H[2]/100,H[3]/100,1):(H=j9.exec(C))?S0(H[1],H[2]/100,H[3]/100,H[4]):x0.hasOwnProperty(C)?u0(x0[C]):C==="transparent"?new g(NaN,NaN,NaN,0):null}function u0(C){return new g(C>>16&255,C>>8&255,C&255,1)}function R2(C,H,V,L){return L<=0&&(C=H=V=NaN),new g(C,H,V,L)}function _5(C){return C instanceof M1||(C=B1(C)),C?(C=C.rgb(),new g(C.r,C.g,C.b,C.opacity)):new g}function e2(C,H,V,L){return arguments.length===1?_5(C):new g(C,H,V,L??1)}function g(C,H,V,L){this.r=+C,this.g=+H,this.b=+V,this.opacity=+L}function Z0(){return`#${x1(this.r)}${x1(this.g)}${x1(this.b)}`}function J9(){return`#${x1(this.r)}${x1(this.g)}${x1(this.b)}${x1((isNaN(this.opacity)?1:this.opacity)*255)}`}function c0(){let C=$2(this.opacity);return`${C===1?"rgb(":"rgba("}${v1(this.r)}, ${v1(this.g)}, ${v1(this.b)}${C===1?")":`, ${C})`}`}function $2(C){return isNaN(C)?1:Math.max(0,Math.min(1,C))}function v1(C){return Math.max(0,Math.min(255,Math.round(C)||0))}function x1(C){return C=v1(C),(C<16?"0":"")+C.toString(16)}function S0(C,H,V,L){return L<=0?C=H=V=NaN:V<=0||V>=1?C=H=NaN:H<=0&&(C=NaN),new N(C,H,V,L)}function y0(C){if(C instanceof N)return new N(C.h,C.s,C.l,C.opacity);if(C instanceof M1||(C=B1(C)),!C)return new N;if(C instanceof N)return C;C=C.rgb();var H=C.r/255,V=C.g/255,L=C.b/255,M=Math.min(H,V,L),r=Math.max(H,V,L),e=NaN,t=r-M,i=(r+M)/2;return t?(H===r?e=(V-L)/t+(V<L)*6:V===r?e=(L-H)/t+2:e=(H-V)/t+4,t/=i<.5?r+M:2-r-M,e*=60):t=i>0&&i<1?0:e,new N(e,t,i,C.opacity)}function D2(C,H,V,L){return arguments.length===1?y0(C):new N(C,H,V,L??1)}function N(C,H,V,L){this.h=+C,this.s=+H,this.l=+V,this.opacity=+L}function h0(C){return C=(C||0)%360,C<0?C+360:C}function F2(C){return Math.max(0,Math.min(1,C||0))}function O5(C,H,V){return(C<60?H+(V-H)*C/60:C<180?V:C<240?H+(V-H)*(240-C)/60:H)*255}function R0(C){if(C instanceof z)return new z(C.l,C.a,C.b,C.opacity);if(C instanceof C1)return $0(C);C instanceof g||(C=_5(C));var H=b5(C.r),V=b5(C.g),L=b5(C.b),M=y5((.2225045*H+.7168786*V+.0606169*L)/_0),r,e;return H===V&&V===L?r=e=M:(r=y5((.4360747*H+.3850649*V+.1430804*L)/b0),e=y5((.0139322*H+.0971045*V+.7141733*L)/T0)),new z(116*M-16,500*(r-M),200*(M-e),C.opacity)}function F0(C,H,V,L){return arguments.length===1?R0(C):new z(C,H,V,L??1)}function z(C,H,V,L){this.l=+C,this.a=+H,this.b=+V,this.opacity=+L}function y5(C){return C>C6?Math.pow(C,1/3):C/B0+P0}function k5(C){return C>_1?C*C*C:B0*(C-P0)}function w5(C){return 255*(C<=.0031308?12.92*C:1.055*Math.pow(C,1/2.4)-.055)}function b5(C){return(C/=255)<=.04045?C/12.92:Math.pow((C+.055)/1.055,2.4)}function H6(C){if(C instanceof C1)return new C1(C.h,C.c,C.l,C.opacity);if(C instanceof z||(C=R0(C)),C.a===0&&C.b===0)return new C1(NaN,0<C.l&&C.l<100?0:NaN,C.l,C.opacity);var H=Math.atan2(C.b,C.a)*w0;return new C1(H<0?H+360:H,Math.sqrt(C.a*C.a+C.b*C.b),C.l,C.opacity)}function N2(C,H,V,L){return arguments.length===1?H6(C):new C1(C,H,V,L??1)}function C1(C,H,V,L){this.h=+C,this.c=+H,this.l=+V,this.opacity=+L}function $0(C){if(isNaN(C.h))return new z(C.l,0,0,C.opacity);var H=C.h*k0;return new z(C.l,Math.cos(H)*C.c,Math.sin(H)*C.c,C.opacity)}function V6(C){if(C instanceof s1)return new s1(C.h,C.s,C.l,C.opacity);C instanceof g||(C=_5(C));var H=C.r/255,V=C.g/255,L=C.b/255,M=(O0*L+f0*H-g0*V)/(O0+f0-g0),r=L-M,e=(M2*(V-M)-P5*r)/W2,t=Math.sqrt(e*e+r*r)/(M2*M*(1-M)),i=t?Math.atan2(e,r)*w0-120:NaN;return new s1(i<0?i+360:i,t,M,C.opacity)}function I2(C,H,V,L){return arguments.length===1?V6(C):new s1(C,H,V,L??1)}function s1(C,H,V,L){this.h=+C,this.s=+H,this.l=+V,this.opacity=+L}var u1,T1,b1,L2,Q,U9,G9,Q9,z9,q9,K9,j9,x0,k0,w0,E2,b0,_0,T0,P0,_1,B0,C6,E0,T5,P5,W2,M2,f0,g0,O0,D0=x(()=>{u1=.7,T1=1/u1,b1="\\s*([+-]?\\d+)\\s*",L2="\\s*([+-]?(?:\\d*\\.)?\\d+(?:[eE][+-]?\\d+)?)\\s*",Q="\\s*([+-]?(?:\\d*\\.)?\\d+(?:[eE][+-]?\\d+)?)%\\s*",U9=/^#([0-9a-f]{3,8})$/,G9=new RegExp(`^rgb\\(${b1},${b1},${b1}\\)$`),Q9=new RegExp(`^rgb\\(${Q},${Q},${Q}\\)$`),z9=new RegExp(`^rgba\\(${b1},${b1},${b1},${L2}\\)$`),q9=new RegExp(`^rgba\\(${Q},${Q},${Q},${L2}\\)$`),K9=new RegExp(`^hsl\\(${L2},${Q},${Q}\\)$`),j9=new RegExp(`^hsla\\(${L2},${Q},${Q},${L2}\\)$`),x0={aliceblue:15792383,antiquewhite:16444375,aqua:65535,aquamarine:8388564,azure:15794175,beige:16119260,bisque:16770244,black:0,blanchedalmond:16772045,blue:255,blueviolet:9055202,brown:10824234,burlywood:14596231,cadetblue:6266528,chartreuse:8388352,chocolate:13789470,coral:16744272,cornflowerblue:6591981,cornsilk:16775388,crimson:14423100,cyan:65535,darkblue:139,darkcyan:35723,darkgoldenrod:12092939,darkgray:11119017,darkgreen:25600,darkgrey:11119017,darkkhaki:12433259,darkmagenta:9109643,darkolivegreen:5597999,darkorange:16747520,darkorchid:10040012,darkred:9109504,darksalmon:15308410,darkseagreen:9419919,darkslateblue:4734347,darkslategray:3100495,darkslategrey:3100495,darkturquoise:52945,darkviolet:9699539,deeppink:16716947,deepskyblue:49151,dimgray:6908265,dimgrey:6908265,dodgerblue:2003199,firebrick:11674146,floralwhite:16775920,forestgreen:2263842,fuchsia:16711935,gainsboro:14474460,ghostwhite:16316671,gold:16766720,goldenrod:14329120,gray:8421504,green:32768,greenyellow:11403055,grey:8421504,honeydew:15794160,hotpink:16738740,indianred:13458524,indigo:4915330,ivory:16777200,khaki:15787660,lavender:15132410,lavenderblush:16773365,lawngreen:8190976,lemonchiffon:16775885,lightblue:11393254,lightcoral:15761536,lightcyan:14745599,lightgoldenrodyellow:16448210,lightgray:13882323,lightgreen:9498256,lightgrey:13882323,lightpink:16758465,lightsalmon:16752762,lightseagreen:2142890,lightskyblue:8900346,lightslategray:7833753,lightslategrey:7833753,lightsteelblue:11584734,lightyellow:16777184,lime:65280,limegreen:3329330,linen:16445670,magenta:16711935,maroon:8388608,mediumaquamarine:6737322,mediumblue:205,mediumorchid:12211667,mediumpurple:9662683,mediumseagreen:3978097,mediumslateblue:8087790,mediumspringgreen:64154,mediumturquoise:4772300,mediumvioletred:13047173,midnightblue:1644912,mintcream:16121850,mistyrose:16770273,moccasin:16770229,navajowhite:16768685,navy:128,oldlace:16643558,olive:8421376,olivedrab:7048739,orange:16753920,orangered:16729344,orchid:14315734,palegoldenrod:15657130,palegreen:10025880,paleturquoise:11529966,palevioletred:14381203,papayawhip:16773077,peachpuff:16767673,peru:13468991,pink:16761035,plum:14524637,powderblue:11591910,purple:8388736,rebeccapurple:6697881,red:16711680,rosybrown:12357519,royalblue:4286945,saddlebrown:9127187,salmon:16416882,sandybrown:16032864,seagreen:3050327,seashell:16774638,sienna:10506797,silver:12632256,skyblue:8900331,slateblue:6970061,slategray:7372944,slategrey:7372944,snow:16775930,springgreen:65407,steelblue:4620980,tan:13808780,teal:32896,thistle:14204888,tomato:16737095,turquoise:4251856,violet:15631086,wheat:16113331,white:16777215,whitesmoke:16119285,yellow:16776960,yellowgreen:10145074};P1(M1,B1,{copy(C){return Object.assign(new this.constructor,this,C)},displayable(){return this.rgb().displayable()},hex:v0,formatHex:v0,formatHex8:X9,formatHsl:Y9,formatRgb:s0,toString:s0});P1(g,e2,r2(M1,{brighter(C){return C=C==null?T1:Math.pow(T1,C),new g(this.r*C,this.g*C,this.b*C,this.opacity)},darker(C){return C=C==null?u1:Math.pow(u1,C),new g(this.r*C,this.g*C,this.b*C,this.opacity)},rgb(){return this},clamp(){return new g(v1(this.r),v1(this.g),v1(this.b),$2(this.opacity))},displayable(){return-.5<=this.r&&this.r<255.5&&-.5<=this.g&&this.g<255.5&&-.5<=this.b&&this.b<255.5&&0<=this.opacity&&this.opacity<=1},hex:Z0,formatHex:Z0,formatHex8:J9,formatRgb:c0,toString:c0}));P1(N,D2,r2(M1,{brighter(C){return C=C==null?T1:Math.pow(T1,C),new N(this.h,this.s,this.l*C,this.opacity)},darker(C){return C=C==null?u1:Math.pow(u1,C),new N(this.h,this.s,this.l*C,this.opacity)},rgb(){var C=this.h%360+(this.h<0)*360,H=isNaN(C)||isNaN(this.s)?0:this.s,V=this.l,L=V+(V<.5?V:1-V)*H,M=2*V-L;return new g(O5(C>=240?C-240:C+120,M,L),O5(C,M,L),O5(C<120?C+240:C-120,M,L),this.opacity)},clamp(){return new N(h0(this.h),F2(this.s),F2(this.l),$2(this.opacity))},displayable(){return(0<=this.s&&this.s<=1||isNaN(this.s))&&0<=this.l&&this.l<=1&&0<=this.opacity&&this.opacity<=1},formatHsl(){let C=$2(this.opacity);return`${C===1?"hsl(":"hsla("}${h0(this.h)}, ${F2(this.s)*100}%, ${F2(this.l)*100}%${C===1?")":`, ${C})`}`}}));k0=Math.PI/180,w0=180/Math.PI,E2=18,b0=.96422,_0=1,T0=.82521,P0=4/29,_1=6/29,B0=3*_1*_1,C6=_1*_1*_1;P1(z,F0,r2(M1,{brighter(C){return new z(this.l+E2*(C??1),this.a,this.b,this.opacity)},darker(C){return new z(this.l-E2*(C??1),this.a,this.b,this.opacity)},rgb(){var C=(this.l+16)/116,H=isNaN(this.a)?C:C+this.a/500,V=isNaN(this.b)?C:C-this.b/200;return H=b0*k5(H),C=_0*k5(C),V=T0*k5(V),new g(w5(3.1338561*H-1.6168667*C-.4906146*V),w5(-.9787684*H+1.9161415*C+.033454*V),w5(.0719453*H-.2289914*C+1.4052427*V),this.opacity)}}));P1(C1,N2,r2(M1,{brighter(C){return new C1(this.h,this.c,this.l+E2*(C??1),this.opacity)},darker(C){return new C1(this.h,this.c,this.l-E2*(C??1),this.opacity)},rgb(){return $0(this).rgb()}}));E0=-.14861,T5=1.78277,P5=-.29227,W2=-.90649,M2=1.97294,f0=M2*W2,g0=M2*T5,O0=T5*P5-W2*E0;P1(s1,I2,r2(M1,{brighter(C){return C=C==null?T1:Math.pow(T1,C),new s1(this.h,this.s,this.l*C,this.opacity)},darker(C){return C=C==null?u1:Math.pow(u1,C),new s1(this.h,this.s,this.l*C,this.opacity)},rgb(){var C=isNaN(this.h)?0:(this.h+120)*k0,H=+this.l,V=isNaN(this.s)?0:this.s*H*(1-H),L=Math.cos(C),M=Math.sin(C);return new g(255*(H+V*(E0*L+T5*M)),255*(H+V*(P5*L+W2*M)),255*(H+V*(M2*L)),this.opacity)}}))});function U0(C,H,V,L,M){var r=C*C,e=r*C;return((1-3*C+3*r-e)*H+(4-6*r+3*e)*V+(1+3*C+3*r-3*e)*L+e*M)/6}function L6(C){var H=C.length-1;return function(V){var L=V<=0?V=0:V>=1?(V=1,H-1):Math.floor(V*H),M=C[L],r=C[L+1],e=L>0?C[L-1]:2*M-r,t=L<H-1?C[L+2]:2*r-M;return U0((V-L/H)*H,e,M,r,t)}}function M6(C){var H=C.length;return function(V){var L=Math.floor(((V%=1)<0?++V:V)*H),M=C[(L+H-1)%H],r=C[L%H],e=C[(L+1)%H],t=C[(L+2)%H];return U0((V-L/H)*H,M,r,e,t)}}function G0(C,H){return function(V){return C+V*H}}function r6(C,H,V){return C=Math.pow(C,V),H=Math.pow(H,V)-C,V=1/V,function(L){return Math.pow(C+L*H,V)}}function $5(C,H){var V=H-C;return V?G0(C,V>180||V<-180?V-360*Math.round(V/360):V):G2(isNaN(C)?H:C)}function e6(C){return(C=+C)==1?R:function(H,V){return V-H?r6(H,V,C):G2(isNaN(H)?V:H)}}function R(C,H){var V=H-C;return V?G0(C,V):G2(isNaN(C)?H:C)}function Q0(C){return function(H){var V=H.length,L=new Array(V),M=new Array(V),r=new Array(V),e,t;for(e=0;e<V;++e)t=e2(H[e]),L[e]=t.r||0,M[e]=t.g||0,r[e]=t.b||0;return L=C(L),M=C(M),r=C(r),t.opacity=1,function(i){return t.r=L(i),t.g=M(i),t.b=r(i),t+""}}}function t6(C,H){H||(H=[]);var V=C?Math.min(H.length,C.length):0,L=H.slice(),M;return function(r){for(M=0;M<V;++M)L[M]=C[M]*(1-r)+H[M]*r;return L}}function i6(C){return ArrayBuffer.isView(C)&&!(C instanceof DataView)}function o6(C,H){var V=H?H.length:0,L=C?Math.min(V,C.length):0,M=new Array(L),r=new Array(V),e;for(e=0;e<L;++e)M[e]=Q2(C[e],H[e]);for(;e<V;++e)r[e]=H[e];return function(t){for(e=0;e<L;++e)r[e]=M[e](t);return r}}function a6(C,H){var V=new Date;return C=+C,H=+H,function(L){return V.setTime(C*(1-L)+H*L),V}}function W(C,H){return C=+C,H=+H,function(V){return C*(1-V)+H*V}}function A6(C,H){var V={},L={},M;(C===null||typeof C!="object")&&(C={}),(H===null||typeof H!="object")&&(H={});for(M in H)M in C?V[M]=Q2(C[M],H[M]):L[M]=H[M];return function(r){for(M in V)L[M]=V[M](r);return L}}function n6(C){return function(){return C}}function d6(C){return function(H){return C(H)+""}}function p6(C,H){var V=R5.lastIndex=B5.lastIndex=0,L,M,r,e=-1,t=[],i=[];for(C=C+"",H=H+"";(L=R5.exec(C))&&(M=B5.exec(H));)(r=M.index)>V&&(r=H.slice(V,r),t[e]?t[e]+=r:t[++e]=r),(L=L[0])===(M=M[0])?t[e]?t[e]+=M:t[++e]=M:(t[++e]=null,i.push({i:e,x:W(L,M)})),V=B5.lastIndex;return V<H.length&&(r=H.slice(V),t[e]?t[e]+=r:t[++e]=r),t.length<2?i[0]?d6(i[0].x):n6(H):(H=i.length,function(o){for(var A=0,a;A<H;++A)t[(a=i[A]).i]=a.x(o);return t.join("")})}function Q2(C,H){var V=typeof H,L;return H==null||V==="boolean"?G2(H):(V==="number"?W:V==="string"?(L=B1(H))?(H=L,N0):p6:H instanceof B1?N0:H instanceof Date?a6:i6(H)?t6:Array.isArray(H)?o6:typeof H.valueOf!="function"&&typeof H.toString!="function"||isNaN(H)?A6:W)(C,H)}function z0(C,H){return C=+C,H=+H,function(V){return Math.round(C*(1-V)+H*V)}}function q0(C,H,V,L,M,r){var e,t,i;return(e=Math.sqrt(C*C+H*H))&&(C/=e,H/=e),(i=C*V+H*L)&&(V-=C*i,L-=H*i),(t=Math.sqrt(V*V+L*L))&&(V/=t,L/=t,i/=t),C*L<H*V&&(C=-C,H=-H,i=-i,e=-e),{translateX:M,translateY:r,rotate:Math.atan2(H,C)*W0,skewX:Math.atan(i)*W0,scaleX:e,scaleY:t}}function m6(C){let H=new(typeof DOMMatrix=="function"?DOMMatrix:WebKitCSSMatrix)(C+"");return H.isIdentity?F5:q0(H.a,H.b,H.c,H.d,H.e,H.f)}function l6(C){return C==null||(U2||(U2=document.createElementNS("http://www.w3.org/2000/svg","g")),U2.setAttribute("transform",C),!(C=U2.transform.baseVal.consolidate()))?F5:(C=C.matrix,q0(C.a,C.b,C.c,C.d,C.e,C.f))}function K0(C,H,V,L){function M(o){return o.length?o.pop()+" ":""}function r(o,A,a,n,d,l){if(o!==a||A!==n){var v=d.push("translate(",null,H,null,V);l.push({i:v-4,x:W(o,a)},{i:v-2,x:W(A,n)})}else(a||n)&&d.push("translate("+a+H+n+V)}function e(o,A,a,n){o!==A?(o-A>180?A+=360:A-o>180&&(o+=360),n.push({i:a.push(M(a)+"rotate(",null,L)-2,x:W(o,A)})):A&&a.push(M(a)+"rotate("+A+L)}function t(o,A,a,n){o!==A?n.push({i:a.push(M(a)+"skewX(",null,L)-2,x:W(o,A)}):A&&a.push(M(a)+"skewX("+A+L)}function i(o,A,a,n,d,l){if(o!==a||A!==n){var v=d.push(M(d)+"scale(",null,",",null,")");l.push({i:v-4,x:W(o,a)},{i:v-2,x:W(A,n)})}else(a!==1||n!==1)&&d.push(M(d)+"scale("+a+","+n+")")}return function(o,A){var a=[],n=[];return o=C(o),A=C(A),r(o.translateX,o.translateY,A.translateX,A.translateY,a,n),e(o.rotate,A.rotate,a,n),t(o.skewX,A.skewX,a,n),i(o.scaleX,o.scaleY,A.scaleX,A.scaleY,a,n),o=A=null,function(d){for(var l=-1,v=n.length,c;++l<v;)a[(c=n[l]).i]=c.x(d);return a.join("")}}}function I0(C){return((C=Math.exp(C))+1/C)/2}function v6(C){return((C=Math.exp(C))-1/C)/2}function s6(C){return((C=Math.exp(2*C))-1)/(C+1)}function j0(C){return function(H,V){var L=C((H=D2(H)).h,(V=D2(V)).h),M=R(H.s,V.s),r=R(H.l,V.l),e=R(H.opacity,V.opacity);return function(t){return H.h=L(t),H.s=M(t),H.l=r(t),H.opacity=e(t),H+""}}}function X0(C){return function(H,V){var L=C((H=N2(H)).h,(V=N2(V)).h),M=R(H.c,V.c),r=R(H.l,V.l),e=R(H.opacity,V.opacity);return function(t){return H.h=L(t),H.c=M(t),H.l=r(t),H.opacity=e(t),H+""}}}function Y0(C){return(function H(V){V=+V;function L(M,r){var e=C((M=I2(M)).h,(r=I2(r)).h),t=R(M.s,r.s),i=R(M.l,r.l),o=R(M.opacity,r.opacity);return function(A){return M.h=e(A),M.s=t(A),M.l=i(Math.pow(A,V)),M.opacity=o(A),M+""}}return L.gamma=H,L})(1)}var G2,N0,lH,xH,R5,B5,W0,F5,U2,vH,sH,x6,uH,ZH,cH,SH,hH,fH,gH,J0=x(()=>{D0();G2=C=>()=>C;N0=(function C(H){var V=e6(H);function L(M,r){var e=V((M=e2(M)).r,(r=e2(r)).r),t=V(M.g,r.g),i=V(M.b,r.b),o=R(M.opacity,r.opacity);return function(A){return M.r=e(A),M.g=t(A),M.b=i(A),M.opacity=o(A),M+""}}return L.gamma=C,L})(1);lH=Q0(L6),xH=Q0(M6);R5=/[-+]?(?:\d+\.?\d*|\.?\d+)(?:[eE][-+]?\d+)?/g,B5=new RegExp(R5.source,"g");W0=180/Math.PI,F5={translateX:0,translateY:0,rotate:0,skewX:0,scaleX:1,scaleY:1};vH=K0(m6,"px, ","px)","deg)"),sH=K0(l6,", ",")",")"),x6=1e-12;uH=(function C(H,V,L){function M(r,e){var t=r[0],i=r[1],o=r[2],A=e[0],a=e[1],n=e[2],d=A-t,l=a-i,v=d*d+l*l,c,s;if(v<x6)s=Math.log(n/o)/H,c=function(o1){return[t+o1*d,i+o1*l,o*Math.exp(H*o1*s)]};else{var S=Math.sqrt(v),b=(n*n-o*o+L*v)/(2*o*V*S),f=(n*n-o*o-L*v)/(2*n*V*S),$=Math.log(Math.sqrt(b*b+1)-b),_=Math.log(Math.sqrt(f*f+1)-f);s=(_-$)/H,c=function(o1){var m2=o1*s,I1=I0($),l2=o/(V*S)*(I1*s6(H*m2+$)-v6($));return[t+l2*d,i+l2*l,o*I1/I0(H*m2+$)]}}return c.duration=Math.abs(s)*1e3*H/Math.SQRT2,c}return M.rho=function(r){var e=Math.max(.001,+r),t=e*e,i=t*t;return C(e,t,i)},M})(Math.SQRT2,2,4);ZH=j0($5),cH=j0(R);SH=X0($5),hH=X0(R);fH=Y0($5),gH=Y0(R)});function u6(C){return Math.abs(C=Math.round(C))>=1e21?C.toLocaleString("en").replace(/,/g,""):C.toString(10)}function q2(C,H){if(!isFinite(C)||C===0)return null;var V=(C=H?C.toExponential(H-1):C.toExponential()).indexOf("e"),L=C.slice(0,V);return[L.length>1?L[0]+L.slice(2):L,+C.slice(V+1)]}function R1(C){return C=q2(Math.abs(C)),C?C[1]:NaN}function Z6(C,H){return function(V,L){for(var M=V.length,r=[],e=0,t=C[0],i=0;M>0&&t>0&&(i+t+1>L&&(t=Math.max(1,L-i)),r.push(V.substring(M-=t,M+t)),!((i+=t+1)>L));)t=C[e=(e+1)%C.length];return r.reverse().join(H)}}function c6(C){return function(H){return H.replace(/[0-9]/g,function(V){return C[+V]})}}function t2(C){if(!(H=S6.exec(C)))throw new Error("invalid format: "+C);var H;return new E5({fill:H[1],align:H[2],sign:H[3],symbol:H[4],zero:H[5],width:H[6],comma:H[7],precision:H[8]&&H[8].slice(1),trim:H[9],type:H[10]})}function E5(C){this.fill=C.fill===void 0?" ":C.fill+"",this.align=C.align===void 0?">":C.align+"",this.sign=C.sign===void 0?"-":C.sign+"",this.symbol=C.symbol===void 0?"":C.symbol+"",this.zero=!!C.zero,this.width=C.width===void 0?void 0:+C.width,this.comma=!!C.comma,this.precision=C.precision===void 0?void 0:+C.precision,this.trim=!!C.trim,this.type=C.type===void 0?"":C.type+""}function h6(C){C:for(var H=C.length,V=1,L=-1,M;V<H;++V)switch(C[V]){case".":L=M=V;break;case"0":L===0&&(L=V),M=V;break;default:if(!+C[V])break C;L>0&&(L=0);break}return L>0?C.slice(0,L)+C.slice(M+1):C}function f6(C,H){var V=q2(C,H);if(!V)return K2=void 0,C.toPrecision(H);var L=V[0],M=V[1],r=M-(K2=Math.max(-8,Math.min(8,Math.floor(M/3)))*3)+1,e=L.length;return r===e?L:r>e?L+new Array(r-e+1).join("0"):r>0?L.slice(0,r)+"."+L.slice(r):"0."+new Array(1-r).join("0")+q2(C,Math.max(0,H+r-1))[0]}function C7(C,H){var V=q2(C,H);if(!V)return C+"";var L=V[0],M=V[1];return M<0?"0."+new Array(-M).join("0")+L:L.length>M+1?L.slice(0,M+1)+"."+L.slice(M+1):L+new Array(M-L.length+2).join("0")}function V7(C){return C}function g6(C){var H=C.grouping===void 0||C.thousands===void 0?V7:Z6(L7.call(C.grouping,Number),C.thousands+""),V=C.currency===void 0?"":C.currency[0]+"",L=C.currency===void 0?"":C.currency[1]+"",M=C.decimal===void 0?".":C.decimal+"",r=C.numerals===void 0?V7:c6(L7.call(C.numerals,String)),e=C.percent===void 0?"%":C.percent+"",t=C.minus===void 0?"\u2212":C.minus+"",i=C.nan===void 0?"NaN":C.nan+"";function o(a,n){a=t2(a);var d=a.fill,l=a.align,v=a.sign,c=a.symbol,s=a.zero,S=a.width,b=a.comma,f=a.precision,$=a.trim,_=a.type;_==="n"?(b=!0,_="g"):H7[_]||(f===void 0&&(f=12),$=!0,_="g"),(s||d==="0"&&l==="=")&&(s=!0,d="0",l="=");var o1=(n&&n.prefix!==void 0?n.prefix:"")+(c==="$"?V:c==="#"&&/[boxX]/.test(_)?"0"+_.toLowerCase():""),m2=(c==="$"?L:/[%p]/.test(_)?e:"")+(n&&n.suffix!==void 0?n.suffix:""),I1=H7[_],l2=/[defgprs%]/.test(_);f=f===void 0?6:/[gprs]/.test(_)?Math.max(1,Math.min(21,f)):Math.max(0,Math.min(20,f));function x3(u){var a1=o1,F=m2,S1,v3,x2;if(_==="c")F=I1(u)+F,u="";else{u=+u;var v2=u<0||1/u<0;if(u=isNaN(u)?i:I1(Math.abs(u),f),$&&(u=h6(u)),v2&&+u==0&&v!=="+"&&(v2=!1),a1=(v2?v==="("?v:t:v==="-"||v==="("?"":v)+a1,F=(_==="s"&&!isNaN(u)&&K2!==void 0?M7[8+K2/3]:"")+F+(v2&&v==="("?")":""),l2){for(S1=-1,v3=u.length;++S1<v3;)if(x2=u.charCodeAt(S1),48>x2||x2>57){F=(x2===46?M+u.slice(S1+1):u.slice(S1))+F,u=u.slice(0,S1);break}}}b&&!s&&(u=H(u,1/0));var s2=a1.length+u.length+F.length,X=s2<S?new Array(S-s2+1).join(d):"";switch(b&&s&&(u=H(X+u,X.length?S-F.length:1/0),X=""),l){case"<":u=a1+u+F+X;break;case"=":u=a1+X+u+F;break;case"^":u=X.slice(0,s2=X.length>>1)+a1+u+F+X.slice(s2);break;default:u=X+a1+u+F;break}return r(u)}return x3.toString=function(){return a+""},x3}function A(a,n){var d=Math.max(-8,Math.min(8,Math.floor(R1(n)/3)))*3,l=Math.pow(10,-d),v=o((a=t2(a),a.type="f",a),{suffix:M7[8+d/3]});return function(c){return v(l*c)}}return{format:o,formatPrefix:A}}function O6(C){return z2=g6(C),D5=z2.format,N5=z2.formatPrefix,z2}function r7(C){return Math.max(0,-R1(Math.abs(C)))}function e7(C,H){return Math.max(0,Math.max(-8,Math.min(8,Math.floor(R1(H)/3)))*3-R1(Math.abs(C)))}function t7(C,H){return C=Math.abs(C),H=Math.abs(H)-C,Math.max(0,R1(H)-R1(C))+1}var S6,K2,H7,L7,M7,z2,D5,N5,i7=x(()=>{S6=/^(?:(.)?([<>=^]))?([+\-( ])?([$#])?(0)?(\d+)?(,)?(\.\d+)?(~)?([a-z%])?$/i;t2.prototype=E5.prototype;E5.prototype.toString=function(){return this.fill+this.align+this.sign+this.symbol+(this.zero?"0":"")+(this.width===void 0?"":Math.max(1,this.width|0))+(this.comma?",":"")+(this.precision===void 0?"":"."+Math.max(0,this.precision|0))+(this.trim?"~":"")+this.type};H7={"%":(C,H)=>(C*100).toFixed(H),b:C=>Math.round(C).toString(2),c:C=>C+"",d:u6,e:(C,H)=>C.toExponential(H),f:(C,H)=>C.toFixed(H),g:(C,H)=>C.toPrecision(H),o:C=>Math.round(C).toString(8),p:(C,H)=>C7(C*100,H),r:C7,s:f6,X:C=>Math.round(C).toString(16).toUpperCase(),x:C=>Math.round(C).toString(16)};L7=Array.prototype.map,M7=["y","z","a","f","p","n","\xB5","m","","k","M","G","T","P","E","Z","Y"];O6({thousands:",",grouping:[3],currency:["$",""]})});function y6(C,H){switch(arguments.length){case 0:break;case 1:this.range(C);break;default:this.range(H).domain(C);break}return this}function k6(C){return function(){return C}}function w6(C){return+C}function F1(C){return C}function W5(C,H){return(H-=C=+C)?function(V){return(V-C)/H}:k6(isNaN(H)?NaN:.5)}function b6(C,H){var V;return C>H&&(V=C,C=H,H=V),function(L){return Math.max(C,Math.min(H,L))}}function _6(C,H,V){var L=C[0],M=C[1],r=H[0],e=H[1];return M<L?(L=W5(M,L),r=V(e,r)):(L=W5(L,M),r=V(r,e)),function(t){return r(L(t))}}function T6(C,H,V){var L=Math.min(C.length,H.length)-1,M=new Array(L),r=new Array(L),e=-1;for(C[L]<C[0]&&(C=C.slice().reverse(),H=H.slice().reverse());++e<L;)M[e]=W5(C[e],C[e+1]),r[e]=V(H[e],H[e+1]);return function(t){var i=A0(C,t,1,L)-1;return r[i](M[i](t))}}function P6(C,H){return H.domain(C.domain()).range(C.range()).interpolate(C.interpolate()).clamp(C.clamp()).unknown(C.unknown())}function B6(){var C=o7,H=o7,V=Q2,L,M,r,e=F1,t,i,o;function A(){var n=Math.min(C.length,H.length);return e!==F1&&(e=b6(C[0],C[n-1])),t=n>2?T6:_6,i=o=null,a}function a(n){return n==null||isNaN(n=+n)?r:(i||(i=t(C.map(L),H,V)))(L(e(n)))}return a.invert=function(n){return e(M((o||(o=t(H,C.map(L),W)))(n)))},a.domain=function(n){return arguments.length?(C=Array.from(n,w6),A()):C.slice()},a.range=function(n){return arguments.length?(H=Array.from(n),A()):H.slice()},a.rangeRound=function(n){return H=Array.from(n),V=z0,A()},a.clamp=function(n){return arguments.length?(e=n?!0:F1,A()):e!==F1},a.interpolate=function(n){return arguments.length?(V=n,A()):V},a.unknown=function(n){return arguments.length?(r=n,a):r},function(n,d){return L=n,M=d,A()}}function R6(){return B6()(F1,F1)}function F6(C,H,V,L){var M=m0(C,H,V),r;switch(L=t2(L??",f"),L.type){case"s":{var e=Math.max(Math.abs(C),Math.abs(H));return L.precision==null&&!isNaN(r=e7(M,e))&&(L.precision=r),N5(L,e)}case"":case"e":case"g":case"p":case"r":{L.precision==null&&!isNaN(r=t7(M,Math.max(Math.abs(C),Math.abs(H))))&&(L.precision=r-(L.type==="e"));break}case"f":case"%":{L.precision==null&&!isNaN(r=r7(M))&&(L.precision=r-(L.type==="%")*2);break}}return D5(L)}function $6(C){var H=C.domain;return C.ticks=function(V){var L=H();return p0(L[0],L[L.length-1],V??10)},C.tickFormat=function(V,L){var M=H();return F6(M[0],M[M.length-1],V??10,L)},C.nice=function(V){V==null&&(V=10);var L=H(),M=0,r=L.length-1,e=L[M],t=L[r],i,o,A=10;for(t<e&&(o=e,e=t,t=o,o=M,M=r,r=o);A-- >0;){if(o=B2(e,t,V),o===i)return L[M]=e,L[r]=t,H(L);if(o>0)e=Math.floor(e/o)*o,t=Math.ceil(t/o)*o;else if(o<0)e=Math.ceil(e*o)/o,t=Math.floor(t*o)/o;else break;i=o}return C},C}function $1(){var C=R6();return C.copy=function(){return P6(C,$1())},y6.apply(C,arguments),$6(C)}var o7,I5=x(()=>{l0();J0();i7();o7=[0,1]});var U5,E6,D6,j2,a7=x(()=>{"use strict";I5();U5=900,E6=52,D6=[1,2,3,4,6,12,24],j2=class{constructor(H,V,L,M,r){this.now=V;this.width=M;this.ticks=[];this.start=Math.max(V-L.back*3600,Math.min(H[0]?.start??V,V)),this.end=Math.max(Math.min(V+L.ahead*3600,H.at(-1)?.end??V),V+3600),this.x=$1([this.start,this.end],[0,M]).clamp(!0),this.cells=H.map((i,o)=>({...i,index:o})).filter(i=>i.end>this.start&&i.start<this.end);let e=(this.end-this.start)/3600*E6/M,t=60*(D6.find(i=>i>=e)??24);for(let i=Math.ceil(this.start/U5)*U5;i<this.end;i+=U5)r.minuteOfDay(i)%t===0&&this.ticks.push(i)}cellAt(H){return this.cells.find(V=>V.end>H)??this.cells.at(-1)}stretches(H){let V=[];for(let L of this.cells.filter(H)){let M=V.at(-1);M?.at(-1)?.end===L.start?M.push(L):V.push([L])}return V}}});var A7,n7,d7,p7,X2,m7,Y2,l7,x7,v7,s7,u7,Z7,c7,S7,h7,f7,g7,O7,y7,k7,w7,b7,_7,G5,T7,r1=x(()=>{A7="M12,2L1,21H23M12,6L19.53,19H4.47M11,10V14H13V10M11,16V18H13V16",n7="M20,11V13H8L13.5,18.5L12.08,19.92L4.16,12L12.08,4.08L13.5,5.5L8,11H20Z",d7="M3,2H6V5H3V2M6,7H9V10H6V7M8,2H11V5H8V2M17,11L12,6H15V2H19V6H22L17,11M7.5,22C6.72,22 6.04,21.55 5.71,20.9V20.9L3.1,13.44L3,13A1,1 0 0,1 4,12H20A1,1 0 0,1 21,13L20.96,13.29L18.29,20.9C17.96,21.55 17.28,22 16.5,22H7.5M7.61,20H16.39L18.57,14H5.42L7.61,20Z",p7="M18.92 2C18.72 1.42 18.16 1 17.5 1H6.5C5.84 1 5.29 1.42 5.08 2L3 8V16C3 16.55 3.45 17 4 17H5C5.55 17 6 16.55 6 16V15H18V16C18 16.55 18.45 17 19 17H20C20.55 17 21 16.55 21 16V8L18.92 2M6.5 12C5.67 12 5 11.33 5 10.5S5.67 9 6.5 9 8 9.67 8 10.5 7.33 12 6.5 12M17.5 12C16.67 12 16 11.33 16 10.5S16.67 9 17.5 9 19 9.67 19 10.5 18.33 12 17.5 12M5 7L6.5 2.5H17.5L19 7H5M7 20H11V18L17 21H13V23L7 20Z",X2="M21,7L9,19L3.5,13.5L4.91,12.09L9,16.17L19.59,5.59L21,7Z",m7="M7.41,8.58L12,13.17L16.59,8.58L18,10L12,16L6,10L7.41,8.58Z",Y2="M19,6.41L17.59,5L12,10.59L6.41,5L5,6.41L10.59,12L5,17.59L6.41,19L12,13.41L17.59,19L19,17.59L13.41,12L19,6.41Z",l7="M12,15.5A3.5,3.5 0 0,1 8.5,12A3.5,3.5 0 0,1 12,8.5A3.5,3.5 0 0,1 15.5,12A3.5,3.5 0 0,1 12,15.5M19.43,12.97C19.47,12.65 19.5,12.33 19.5,12C19.5,11.67 19.47,11.34 19.43,11L21.54,9.37C21.73,9.22 21.78,8.95 21.66,8.73L19.66,5.27C19.54,5.05 19.27,4.96 19.05,5.05L16.56,6.05C16.04,5.66 15.5,5.32 14.87,5.07L14.5,2.42C14.46,2.18 14.25,2 14,2H10C9.75,2 9.54,2.18 9.5,2.42L9.13,5.07C8.5,5.32 7.96,5.66 7.44,6.05L4.95,5.05C4.73,4.96 4.46,5.05 4.34,5.27L2.34,8.73C2.21,8.95 2.27,9.22 2.46,9.37L4.57,11C4.53,11.34 4.5,11.67 4.5,12C4.5,12.33 4.53,12.65 4.57,12.97L2.46,14.63C2.27,14.78 2.21,15.05 2.34,15.27L4.34,18.73C4.46,18.95 4.73,19.03 4.95,18.95L7.44,17.94C7.96,18.34 8.5,18.68 9.13,18.93L9.5,21.58C9.54,21.82 9.75,22 10,22H14C14.25,22 14.46,21.82 14.5,21.58L14.87,18.93C15.5,18.67 16.04,18.34 16.56,17.94L19.05,18.95C19.27,19.03 19.54,18.95 19.66,18.73L21.66,15.27C21.78,15.05 21.73,14.78 21.54,14.63L19.43,12.97Z",x7="M18,2H6A2,2 0 0,0 4,4V20A2,2 0 0,0 6,22H18A2,2 0 0,0 20,20V4A2,2 0 0,0 18,2M10,4A1,1 0 0,1 11,5A1,1 0 0,1 10,6A1,1 0 0,1 9,5A1,1 0 0,1 10,4M7,4A1,1 0 0,1 8,5A1,1 0 0,1 7,6A1,1 0 0,1 6,5A1,1 0 0,1 7,4M18,20H6V8H18V20M14.67,15.33C14.69,16.03 14.41,16.71 13.91,17.21C12.86,18.26 11.15,18.27 10.09,17.21C9.59,16.71 9.31,16.03 9.33,15.33C9.4,14.62 9.63,13.94 10,13.33C10.37,12.5 10.81,11.73 11.33,11L12,10C13.79,12.59 14.67,14.36 14.67,15.33",v7="M13.5,8H12V13L16.28,15.54L17,14.33L13.5,12.25V8M13,3A9,9 0 0,0 4,12H1L4.96,16.03L9,12H6A7,7 0 0,1 13,5A7,7 0 0,1 20,12A7,7 0 0,1 13,19C11.07,19 9.32,18.21 8.06,16.94L6.64,18.36C8.27,20 10.5,21 13,21A9,9 0 0,0 22,12A9,9 0 0,0 13,3",s7="M10,20V14H14V20H19V12H22L12,3L2,12H5V20H10Z",u7="M12 20L5 20V12H2L12 3L14.78 5.5H14V7.17C12.84 7.58 12 8.7 12 10V20M15 9H16V7.5H20V9H21C21.55 9 22 9.45 22 10V21C22 21.55 21.55 22 21 22H15C14.45 22 14 21.55 14 21V10C14 9.45 14.45 9 15 9M16 11V14H20V11H16Z",Z7="M19 8C20.11 8 21 8.9 21 10V16.76C21.61 17.31 22 18.11 22 19C22 20.66 20.66 22 19 22C17.34 22 16 20.66 16 19C16 18.11 16.39 17.31 17 16.76V10C17 8.9 17.9 8 19 8M19 9C18.45 9 18 9.45 18 10V11H20V10C20 9.45 19.55 9 19 9M5 20V12H2L12 3L16.4 6.96C15.54 7.69 15 8.78 15 10V16C14.37 16.83 14 17.87 14 19L14.1 20H5Z",c7="M11,9H13V7H11M12,20C7.59,20 4,16.41 4,12C4,7.59 7.59,4 12,4C16.41,4 20,7.59 20,12C20,16.41 16.41,20 12,20M12,2A10,10 0 0,0 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M11,17H13V11H11V17Z",S7="M3,6H21V8H3V6M3,11H21V13H3V11M3,16H21V18H3V16Z",h7="M8,5.14V19.14L19,12.14L8,5.14Z",f7="M19,13H13V19H11V13H5V11H11V5H13V11H19V13Z",g7="M16,7V3H14V7H10V3H8V7H8C7,7 6,8 6,9V14.5L9.5,18V21H14.5V18L18,14.5V9C18,8 17,7 16,7Z",O7="M13,2.03V2.05L13,4.05C17.39,4.59 20.5,8.58 19.96,12.97C19.5,16.61 16.64,19.5 13,19.93V21.93C18.5,21.38 22.5,16.5 21.95,11C21.5,6.25 17.73,2.5 13,2.03M11,2.06C9.05,2.25 7.19,3 5.67,4.26L7.1,5.74C8.22,4.84 9.57,4.26 11,4.06V2.06M4.26,5.67C3,7.19 2.25,9.04 2.05,11H4.05C4.24,9.58 4.8,8.23 5.69,7.1L4.26,5.67M2.06,13C2.26,14.96 3.03,16.81 4.27,18.33L5.69,16.9C4.81,15.77 4.24,14.42 4.06,13H2.06M7.1,18.37L5.67,19.74C7.18,21 9.04,21.79 11,22V20C9.58,19.82 8.23,19.25 7.1,18.37M12.5,7V12.25L17,14.92L16.25,16.15L11,13V7H12.5Z",y7="M13,3A9,9 0 0,0 4,12H1L4.89,15.89L4.96,16.03L9,12H6A7,7 0 0,1 13,5A7,7 0 0,1 20,12A7,7 0 0,1 13,19C11.07,19 9.32,18.21 8.06,16.94L6.64,18.36C8.27,20 10.5,21 13,21A9,9 0 0,0 22,12A9,9 0 0,0 13,3Z",k7="M16,18H18V6H16M6,18L14.5,12L6,6V18Z",w7="M18,18H6V6H18V18Z",b7="M6,14H8L11,17H9L6,14M4,4H5V3A1,1 0 0,1 6,2H10A1,1 0 0,1 11,3V4H13V3A1,1 0 0,1 14,2H18A1,1 0 0,1 19,3V4H20A2,2 0 0,1 22,6V19A2,2 0 0,1 20,21V22H17V21H7V22H4V21A2,2 0 0,1 2,19V6A2,2 0 0,1 4,4M18,7A1,1 0 0,1 19,8A1,1 0 0,1 18,9A1,1 0 0,1 17,8A1,1 0 0,1 18,7M14,7A1,1 0 0,1 15,8A1,1 0 0,1 14,9A1,1 0 0,1 13,8A1,1 0 0,1 14,7M20,6H4V10H20V6M4,19H20V12H4V19M6,7A1,1 0 0,1 7,8A1,1 0 0,1 6,9A1,1 0 0,1 5,8A1,1 0 0,1 6,7M13,14H15L18,17H16L13,14Z",_7="M6,2H18A2,2 0 0,1 20,4V20A2,2 0 0,1 18,22H6A2,2 0 0,1 4,20V4A2,2 0 0,1 6,2M7,4A1,1 0 0,0 6,5A1,1 0 0,0 7,6A1,1 0 0,0 8,5A1,1 0 0,0 7,4M10,4A1,1 0 0,0 9,5A1,1 0 0,0 10,6A1,1 0 0,0 11,5A1,1 0 0,0 10,4M12,8A6,6 0 0,0 6,14A6,6 0 0,0 12,20A6,6 0 0,0 18,14A6,6 0 0,0 12,8M8.11,10.5H10C9.76,11.88 10,12.67 10.58,13.29C11.68,14.36 12.16,15.71 11.89,17.5H10C10.24,16.12 10,15.33 9.42,14.71C8.32,13.64 7.85,12.29 8.11,10.5M12.11,10.5H14C13.76,11.88 14,12.67 14.58,13.29C15.68,14.36 16.16,15.71 15.89,17.5H14C14.24,16.12 14,15.33 13.42,14.71C12.32,13.64 11.85,12.29 12.11,10.5Z",G5="M14.83,11.17C16.39,12.73 16.39,15.27 14.83,16.83C13.27,18.39 10.73,18.39 9.17,16.83L14.83,11.17M6,2H18A2,2 0 0,1 20,4V20A2,2 0 0,1 18,22H6A2,2 0 0,1 4,20V4A2,2 0 0,1 6,2M7,4A1,1 0 0,0 6,5A1,1 0 0,0 7,6A1,1 0 0,0 8,5A1,1 0 0,0 7,4M10,4A1,1 0 0,0 9,5A1,1 0 0,0 10,6A1,1 0 0,0 11,5A1,1 0 0,0 10,4M12,8A6,6 0 0,0 6,14A6,6 0 0,0 12,20A6,6 0 0,0 18,14A6,6 0 0,0 12,8Z",T7="M8 2C6.89 2 6 2.89 6 4V16C6 17.11 6.89 18 8 18H9V20H6V22H9C10.11 22 11 21.11 11 20V18H13V20C13 21.11 13.89 22 15 22H18V20H15V18H16C17.11 18 18 17.11 18 16V4C18 2.89 17.11 2 16 2H8M12 4.97A2 2 0 0 1 14 6.97A2 2 0 0 1 12 8.97A2 2 0 0 1 10 6.97A2 2 0 0 1 12 4.97M10 14.5H14V16H10V14.5Z"});var J2,P7=x(()=>{U();V1();C2();J2=D(class extends G{constructor(){super(...arguments),this.key=m}render(C,H){return this.key=C,H}update(C,[H,V]){return H!==this.key&&(b2(C),this.key=H),V}})});var Q5=x(()=>{P7()});function w(C){return p`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${C} /></svg>`}function C5(C){return w(N6[C]??O7)}var N6,B7,R7,e1=x(()=>{"use strict";r1();B();N6={battery:u7,cooker:b7,cycle:G5,dishwasher:x7,dryer:_7,ev:p7,interruptible:g7,room:Z7,washer:G5,water_heater:T7};B7=w(m7),R7=w(A7)});function q(C,H,V,L=!0){return p`<button class="chip" aria-disabled=${!L} @click=${()=>L&&V()}>
    ${w(C)}${H}
  </button>`}function z5(C,H,V,L,M){return p`<form @submit=${t=>{t.preventDefault();let i=t.target;M(new FormData(i).get("value")),i.querySelector("[name=value]")?.focus(),i.classList.remove("edited"),L||i.reset()}} @change=${({target:t})=>{let i=t;i.form.classList.toggle("edited",i.value!==L)}}>
    <label class="chip">${C.text(H)} ${V}</label>
    <button class="chip">${w(X2)}${C.text("save")}</button>
  </form>`}function i2(C,H,V,L,M){let r=([t,i])=>p`<option value=${t} ?selected=${t===L}>${i}</option>`,e=p`<select name="value">
    ${J2(L,V.map(r))}
  </select>`;return z5(C,H,e,L,M)}var o2=x(()=>{"use strict";r1();B();Q5();e1()});function K5(C,H,V,L){let M=Array.from({length:V},(r,e)=>C+e*H);return[...new Set([...M,L])].sort((r,e)=>r-e)}function C8(C,H){return C.mode==="off"?H.text("off_hint"):C.run_now_counts===null||C.mode==="now"?"":H.text(C.run_now_counts?"now_counts":"now_is_extra")}function F7(C,H,V){return p`<div class="controls" role="group" aria-label=${C.name}>
    ${J6.map(L=>L(C,H,V))}
    <p class="footnote">
      <span>${C8(C,H)}</span>
      <span class="sums">
        ${C.cost===null?m:p`<span>${H.text("next_day")} <b>${H.money(C.cost)}</b></span>`}
        <span>${H.text("saved")} <b>${H.money(C.savings)}</b></span>
      </span>
    </p>
  </div>`}var W6,q5,I6,U6,G6,Q6,z6,q6,K6,j6,X6,Y6,J6,$7=x(()=>{"use strict";r1();B();o2();e1();W6=["off","smart","now"],q5=1800,I6=Array.from({length:96},(C,H)=>new Date(H*9e5).toISOString().slice(11,16)),U6=(C,H,V)=>{let L=C.entities.mode,M=e=>V.call("select","select_option",{entity_id:L,option:e}),r=e=>p`<button aria-pressed=${C.mode===e} @click=${()=>M(e)}>
      ${H.mode(e)}
    </button>`;return L?p`<span class="segments">${W6.map(r)}</span>`:m},G6=(C,H,V)=>{let L=C.entities.loaded;if(!L)return m;let M=()=>V.call("switch",C.loaded?"turn_off":"turn_on",{entity_id:L});return p`<button class="chip" aria-pressed=${C.loaded} @click=${M}>
    ${w(C.loaded?X2:d7)}${H.text("loaded")}
  </button>`},Q6=(C,H,V)=>{let L=C.entities.ready_by;if(!L||!C.ready_by)return m;let M=C.ready_by.slice(0,5),e=[...new Set([...I6,M])].sort().map(t=>[t,H.clock(t)]);return i2(H,"ready_by",e,M,t=>V.call("time","set_value",{entity_id:L,time:t}))};z6=(C,H,V)=>{let L=C.entities.target_level;if(!L||C.target_pct===null)return m;let M=K5(20,5,17,C.target_pct).map(r=>[`${r}`,H.reading("pct",r)]);return i2(H,"target",M,`${C.target_pct}`,r=>V.call("number","set_value",{entity_id:L,value:r}))},q6=(C,H,V)=>{let L=C.entities.temperature;if(!L||!C.ideal)return m;let{now_c:M,lowest_c:r,highest_c:e}=C.ideal,t=K5(12,.5,37,M).filter(i=>i>=r&&i<=e).map(i=>[`${i}`,H.temperature(i)]);return i2(H,"temperature",t,`${M}`,i=>V.call("number","set_value",{entity_id:L,value:H.degrees(Number(i))}))},K6=({device_id:C,switchable:H},V,L)=>{if(!H)return m;let M=L.now(),r=Math.ceil(M/q5)*q5,e=K5(r,q5,48,r).map(t=>[new Date(t*1e3).toISOString(),V.time(t,M)]);return i2(V,"pause_until",[["","\u2013"],...e],"",t=>L.call("slotwise","pause",{device_id:C,until:t}))},j6=({device_id:C,stoppable:H,stores:V,entities:L},M,r)=>{if(V||L.loaded)return m;let e=()=>r.call("slotwise","stop",{device_id:C});return q(w7,M.text("stop"),e,H)},X6=(C,H,V)=>{let L=!!C.override||C.skipped;if(!L&&C.run_now_counts===null)return m;let M=()=>V.call("slotwise",L?"cancel":"skip",{device_id:C.device_id}),r=H.text(L?"resume":"skip");return q(L?y7:k7,r,M,L||C.skippable)},Y6=({entities:{status:C}},H,V)=>C?q(c7,H.text("details"),()=>V.showDetails(C)):m,J6=[U6,G6,Q6,z6,q6,K6,j6,X6,Y6]});async function V8({connection:C,language:H}){let L=(await Promise.all(["common","entity"].map(M=>C.sendMessagePromise({type:"frontend/get_translations",language:H,category:M,integration:["slotwise"]})))).flatMap(M=>Object.entries(M.resources));return Object.fromEntries(L.map(([M,r])=>[M.slice(H8.length),r]))}function H5(C){let H=j5.get(C.language);return H||(j5.set(C.language,H=V8(C)),H.catch(()=>j5.delete(C.language))),H}var H8,j5,X5=x(()=>{"use strict";H8="component.slotwise.",j5=new Map});function E7(C){for(let H of["hours","past_hours"]){let[V,[L,M]]=[C[H]??a2[H],Y5[H]];if(typeof V!="number"||!(V>=L&&V<=M))throw new Error(`${H} must be a number from ${L} to ${M}`)}if(C.loads!=null&&!Array.isArray(C.loads))throw new Error("loads must be a list of device ids")}async function D7(){let C=document.querySelector("home-assistant"),H=C?await H5(C.hass):{},V=M=>({name:M,default:a2[M],selector:{number:{min:Y5[M][0],max:Y5[M][1],mode:"box"}}}),L={integration:"slotwise",domain:"button"};return{schema:[{name:"title",selector:{text:{}}},{name:"",type:"grid",schema:[V("past_hours"),V("hours")]},{name:"loads",selector:{device:{multiple:!0,entity:[L]}}},{name:"hide_price",selector:{boolean:{}}},{name:"hide_power",selector:{boolean:{}}}],computeLabel:({name:M})=>H[`common.card_editor_${M}`]}}var a2,Y5,N7=x(()=>{"use strict";X5();a2={hours:24,past_hours:3},Y5={hours:[1,168],past_hours:[0,24]}});var L8,W7,I7,V5,U7=x(()=>{"use strict";X5();L8=5e3,W7=3e4,I7={state:"planning",site:null,order:[],loads:{}},V5=class{constructor(H){this.host=H;this.now=0;this.aheadS=0;H.addController(this)}get exactNow(){return Date.now()/1e3+this.aheadS}hostConnected(){this.ticker=window.setInterval(()=>this.changed(),W7),this.follow()}hostDisconnected(){clearInterval(this.ticker),this.stop()}follow(){let H=this.host.hass;!H||!this.host.isConnected||(H.connected?(!this.attempt||H.language!==this.language)&&this.start(H):this.attempt=void 0)}stop(){clearTimeout(this.retry),this.attempt?.stop?.().catch(()=>{}),this.attempt=void 0}async start(H){this.stop();let V=this.attempt={};this.language=H.language;try{this.texts=await H5(H);let L=await H.connection.subscribeMessage(M=>this.attempt===V&&this.take(M),{type:"slotwise/subscribe"},{resubscribe:!1});this.attempt===V?V.stop=L:await L()}catch(L){if(this.attempt!==V)return;let{code:M,message:r}=L;if(this.plan={...I7,state:"not_loaded"},this.error=M==="unauthorized"?r:void 0,this.changed(),this.error)return;this.retry=window.setTimeout(()=>{this.attempt=void 0,this.follow()},L8)}}take({now:H,...V}){let L=this.plan??I7;this.plan={...L,...V,loads:{...L.loads,...V.loads}},this.error=void 0,this.aheadS=H-Date.now()/1e3,(V.site||H-this.now>W7/1e3)&&(this.now=H),this.host.requestUpdate()}changed(){this.now=this.exactNow,this.host.requestUpdate()}}});function G7(C,H){return C.replace(/\{(\w+)\}/g,(V,L)=>H[L]??V)}var M8,L5,Q7=x(()=>{"use strict";M8={comma_decimal:"en-US",decimal_comma:"de",space_comma:"fr",quote_decimal:"de-CH",none:"en-US"},L5=class{constructor(H,V,L){this.locale=H;this.config=V;this.texts=L;this.numbers=new Map;let M=H.time_zone==="server"?V.time_zone:void 0,r=new Intl.DateTimeFormat(H.time_format==="system"?void 0:H.language,{hour:"numeric"}).resolvedOptions().hour12,t=H.time_format==="12"||H.time_format!=="24"&&r?{hour:"numeric",hourCycle:"h12"}:{hour:"2-digit",minute:"2-digit",hourCycle:"h23"},i=(o,A=H.language)=>new Intl.DateTimeFormat(A,{...o,timeZone:M});this.dates={hour:i(t),time:i({...t,minute:"2-digit"}),dayTime:i({...t,minute:"2-digit",weekday:"short"}),wall:new Intl.DateTimeFormat(H.language,{...t,minute:"2-digit",timeZone:"UTC"}),date:i({...t,minute:"2-digit",day:"numeric",month:"short"}),dayOfMonth:i({day:"numeric",month:"short"}),month:i({month:"short",year:"numeric"}),day:i({weekday:"short"}),clock:i({hour:"2-digit",minute:"2-digit",hourCycle:"h23"},"en-GB")}}text(H,V={}){return G7(this.texts[`common.card_${H}`]??H,V)}status(H){return this.texts[`entity.sensor.status.state.${H}`]??H}mode(H){return this.texts[`entity.select.mode.state.${H}`]??H}why({key:H,figures:V},L){let M=Object.entries(V),r=M.length?this.texts[`common.why_${H}`]:void 0;if(!r)return this.texts[`entity.sensor.status.state_attributes.reason.state.${H}`]??H;let e=M.filter(([a])=>a.endsWith("_price")),t=new Set(e.map(([,a])=>Number(a).toFixed(2))),i=(a,n)=>typeof n=="string"?n:a.endsWith("_at")?this.time(n,L):a.endsWith("_price")?this.fixed(n,t.size<e.length?3:2):a.endsWith("_c")?this.temperature(n):this.number(n),o=M.map(([a,n])=>[a,i(a,n)]),A=r.replace("} {unit}","}\xA0{unit}");return G7(A,{unit:this.priceUnit,...Object.fromEntries(o)})}time(H,V=H){let L=Math.abs(H-V)>=72e3;return this.dates[L?"dayTime":"time"].format(H*1e3)}date(H,V="date"){return this.dates[V].format(H*1e3)}clock(H){return this.dates.wall.format(new Date(`2000-01-01T${H}Z`))}tick(H){return this.dates[this.minuteOfDay(H)?"hour":"day"].format(H*1e3)}minuteOfDay(H){let[V=0,L=0]=this.dates.clock.format(H*1e3).split(":").map(Number);return V*60+L}number(H,V=1){return this.write(H,{maximumFractionDigits:V})}fixed(H,V){return this.write(H,{minimumFractionDigits:V,maximumFractionDigits:V})}money(H){return this.write(H,{style:"currency",currency:this.config.currency})}get priceUnit(){return`${this.config.currency}/kWh`}price(H){return this.fixed(H,Math.abs(H)<10?3:1)}power(H){return`${this.number(H,Math.abs(H)<1?2:1)} kW`}degrees(H){return this.config.unit_system.temperature==="\xB0F"?H*1.8+32:H}temperature(H){return`${this.number(this.degrees(H))}\xA0${this.config.unit_system.temperature}`}band(H,V){return`${this.temperature(H).split("\xA0")[0]}\u2013${this.temperature(V)}`}reading(H,V){return H==="c"?this.temperature(V):this.write(V/100,{style:"percent"})}write(H,V){let L=JSON.stringify(V),M=this.numbers.get(L);if(!M){let{number_format:r,language:e}=this.locale,t=r==="system"?void 0:M8[r]??e;M=new Intl.NumberFormat(t,{...V,useGrouping:r!=="none"}),this.numbers.set(L,M)}return M.format(H)}}});function z7(C,H,V){let L=H.cellAt(H.now)?.price??null,M=i=>i===null?"\u2013":V.money(i),r=(i,o)=>p`<div class=${i}>
      <dt>${V.text(i)}</dt>
      <dd>${o}</dd>
    </div>`,e=Math.round(((C.slots.at(-1)?.end??H.now)-H.now)/3600),t=V.text("within",{hours:`${e}`});return p`<dl class="summary">
    ${r("plan_saves",p`${M(C.expected_saving)} <small>${t}</small>`)}
    ${r("next_day",M(C.cost))}
    ${r("price_now",L===null?"\u2013":p`${V.price(L)} <small>${V.priceUnit}</small>`)}
    ${r("saved",M(C.savings))}
  </dl>`}function q7(C,H,V){let L=H.filter(M=>M.shortfall||M.status==="at_risk"||M.status==="fault").map(M=>M.name);return[C.failed&&V.text("stale"),!C.control&&V.text("control_off"),C.unguarded_kw&&V.text("no_limit",{power:V.power(C.unguarded_kw)}),L.length>0&&V.text("attention",{names:L.join(", ")})].map(M=>M?p`<p class="alert" role="status">${R7}<span>${M}</span></p>`:m)}function K7(C,H,V){let L=C.entities.away_until;if(!L)return m;let M=o=>V.call("datetime","set_value",{entity_id:L,datetime:new Date(o).toISOString()}),r=V.now(),e=o=>{let A=new Date(o*1e3);return new Date(+A-A.getTimezoneOffset()*6e4).toISOString().slice(0,16)},t=p`<input
    name="value"
    type="datetime-local"
    required
    min=${e(r)}
    max=${e(r+r8)}
  />`,i=C.away_until?p`<span>${H.text("away_since",{until_at:H.date(C.away_until)})}</span>
        ${q(s7,H.text("back_home"),()=>M((r-60)*1e3))}`:z5(H,"away_until",t,"",o=>M(Date.parse(o)));return p`<div class="controls away">${i}</div>`}var r8,j7=x(()=>{"use strict";r1();B();o2();e1();r8=365*86400});function X7(C){this._+=C[0];for(let H=1,V=C.length;H<V;++H)this._+=arguments[H]+C[H]}function t8(C){let H=Math.floor(C);if(!(H>=0))throw new Error(`invalid digits: ${C}`);if(H>15)return X7;let V=10**H;return function(L){this._+=L[0];for(let M=1,r=L.length;M<r;++M)this._+=Math.round(arguments[M]*V)/V+L[M]}}function Y7(C,H,V,L){return C===V&&H===L}function i8(C){let H=Math.floor(C);if(!(H<=15))return Y7;let V=10**H,L=function(M){return Math.round(M*V)};return function(M,r,e,t){return L(M)===L(e)&&L(r)===L(t)}}function o8(){return new E1}var A2,J5,Z1,e8,E1,J7=x(()=>{A2=Math.PI,J5=2*A2,Z1=1e-6,e8=J5-Z1;E1=class{constructor(H){this._x0=this._y0=this._x1=this._y1=null,this._="",this._append=H==null?X7:t8(H),this._equal=H==null?Y7:i8(H)}moveTo(H,V){this._append`M${this._x0=this._x1=+H},${this._y0=this._y1=+V}`}closePath(){this._x1!==null&&(this._x1=this._x0,this._y1=this._y0,this._append`Z`)}lineTo(H,V){this._append`L${this._x1=+H},${this._y1=+V}`}quadraticCurveTo(H,V,L,M){this._append`Q${+H},${+V},${this._x1=+L},${this._y1=+M}`}bezierCurveTo(H,V,L,M,r,e){this._append`C${+H},${+V},${+L},${+M},${this._x1=+r},${this._y1=+e}`}arcTo(H,V,L,M,r){if(H=+H,V=+V,L=+L,M=+M,r=+r,r<0)throw new Error(`negative radius: ${r}`);let e=this._x1,t=this._y1,i=L-H,o=M-V,A=e-H,a=t-V,n=A*A+a*a;if(this._x1===null)this._append`M${this._x1=H},${this._y1=V}`;else if(n>Z1)if(!(Math.abs(a*i-o*A)>Z1)||!r)this._append`L${this._x1=H},${this._y1=V}`;else{let d=L-e,l=M-t,v=i*i+o*o,c=d*d+l*l,s=Math.sqrt(v),S=Math.sqrt(n),b=r*Math.tan((A2-Math.acos((v+n-c)/(2*s*S)))/2),f=b/S,$=b/s;Math.abs(f-1)>Z1&&this._append`L${H+f*A},${V+f*a}`,this._append`A${r},${r},0,0,${+(a*d>A*l)},${this._x1=H+$*i},${this._y1=V+$*o}`}}arc(H,V,L,M,r,e){if(H=+H,V=+V,L=+L,e=!!e,L<0)throw new Error(`negative radius: ${L}`);let t=L*Math.cos(M),i=L*Math.sin(M),o=H+t,A=V+i,a=1^e,n=e?M-r:r-M;if(this._x1===null?this._append`M${o},${A}`:(Math.abs(this._x1-o)>Z1||Math.abs(this._y1-A)>Z1)&&this._append`L${o},${A}`,!!L){if(n<0&&(n=n%J5+J5),n>e8)this._append`A${L},${L},0,1,${a},${H-t},${V-i}A${L},${L},0,1,${a},${this._x1=o},${this._y1=A}`;else if(n>Z1){let d=H+L*Math.cos(r),l=V+L*Math.sin(r);if(n>=A2&&this._equal(o,A,d,l)){n/=2;let v=M+n;this._append`A${L},${L},0,${+(n>=A2)},${a},${H+L*Math.cos(v)},${V+L*Math.sin(v)}`}this._append`A${L},${L},0,${+(n>=A2)},${a},${this._x1=d},${this._y1=l}`}}}rect(H,V,L,M){this._append`M${this._x0=this._x1=+H},${this._y0=this._y1=+V}h${L=+L}v${+M}h${-L}Z`}toString(){return this._}};o8.prototype=E1.prototype});function O(C){return function(){return C}}function e4(C){let H=3;return C.digits=function(V){if(!arguments.length)return H;if(V==null)H=null;else{let L=Math.floor(V);if(!(L>=0))throw new RangeError(`invalid digits: ${V}`);H=L}return C},()=>new E1(H)}function t4(C){return typeof C=="object"&&"length"in C?C:Array.from(C)}function i4(C){this._context=C}function L3(C){return new i4(C)}function o4(C){return C[0]}function a4(C){return C[1]}function n2(C,H){var V=O(!0),L=null,M=L3,r=null,e=e4(t);C=typeof C=="function"?C:C===void 0?o4:O(C),H=typeof H=="function"?H:H===void 0?a4:O(H);function t(i){var o,A=(i=t4(i)).length,a,n=!1,d;for(L==null&&(r=M(d=e())),o=0;o<=A;++o)!(o<A&&V(a=i[o],o,i))===n&&((n=!n)?r.lineStart():r.lineEnd()),n&&r.point(+C(a,o,i),+H(a,o,i));if(d)return r=null,d+""||null}return t.x=function(i){return arguments.length?(C=typeof i=="function"?i:O(+i),t):C},t.y=function(i){return arguments.length?(H=typeof i=="function"?i:O(+i),t):H},t.defined=function(i){return arguments.length?(V=typeof i=="function"?i:O(!!i),t):V},t.curve=function(i){return arguments.length?(M=i,L!=null&&(r=M(L)),t):M},t.context=function(i){return arguments.length?(i==null?L=r=null:r=M(L=i),t):L},t}function A4(C,H,V){var L=null,M=O(!0),r=null,e=L3,t=null,i=e4(o);C=typeof C=="function"?C:C===void 0?o4:O(+C),H=typeof H=="function"?H:O(H===void 0?0:+H),V=typeof V=="function"?V:V===void 0?a4:O(+V);function o(a){var n,d,l,v=(a=t4(a)).length,c,s=!1,S,b=new Array(v),f=new Array(v);for(r==null&&(t=e(S=i())),n=0;n<=v;++n){if(!(n<v&&M(c=a[n],n,a))===s)if(s=!s)d=n,t.areaStart(),t.lineStart();else{for(t.lineEnd(),t.lineStart(),l=n-1;l>=d;--l)t.point(b[l],f[l]);t.lineEnd(),t.areaEnd()}s&&(b[n]=+C(c,n,a),f[n]=+H(c,n,a),t.point(L?+L(c,n,a):b[n],V?+V(c,n,a):f[n]))}if(S)return t=null,S+""||null}function A(){return n2().defined(M).curve(e).context(r)}return o.x=function(a){return arguments.length?(C=typeof a=="function"?a:O(+a),L=null,o):C},o.x0=function(a){return arguments.length?(C=typeof a=="function"?a:O(+a),o):C},o.x1=function(a){return arguments.length?(L=a==null?null:typeof a=="function"?a:O(+a),o):L},o.y=function(a){return arguments.length?(H=typeof a=="function"?a:O(+a),V=null,o):H},o.y0=function(a){return arguments.length?(H=typeof a=="function"?a:O(+a),o):H},o.y1=function(a){return arguments.length?(V=a==null?null:typeof a=="function"?a:O(+a),o):V},o.lineX0=o.lineY0=function(){return A().x(C).y(H)},o.lineY1=function(){return A().x(C).y(V)},o.lineX1=function(){return A().x(L).y(H)},o.defined=function(a){return arguments.length?(M=typeof a=="function"?a:O(!!a),o):M},o.curve=function(a){return arguments.length?(e=a,r!=null&&(t=e(r)),o):e},o.context=function(a){return arguments.length?(a==null?r=t=null:t=e(r=a),o):r},o}function n4(C){this._curve=C}function A8(C){function H(V){return new n4(C(V))}return H._curve=C,H}function t1(){}function r5(C,H,V){C._context.bezierCurveTo((2*C._x0+C._x1)/3,(2*C._y0+C._y1)/3,(C._x0+2*C._x1)/3,(C._y0+2*C._y1)/3,(C._x0+4*C._x1+H)/6,(C._y0+4*C._y1+V)/6)}function M3(C){this._context=C}function p8(C){this._context=C}function m8(C){this._context=C}function p4(C,H){this._basis=new M3(C),this._beta=H}function e5(C,H,V){C._context.bezierCurveTo(C._x1+C._k*(C._x2-C._x0),C._y1+C._k*(C._y2-C._y0),C._x2+C._k*(C._x1-H),C._y2+C._k*(C._y1-V),C._x2,C._y2)}function r3(C,H){this._context=C,this._k=(1-H)/6}function e3(C,H){this._context=C,this._k=(1-H)/6}function t3(C,H){this._context=C,this._k=(1-H)/6}function i3(C,H,V){var L=C._x1,M=C._y1,r=C._x2,e=C._y2;if(C._l01_a>C4){var t=2*C._l01_2a+3*C._l01_a*C._l12_a+C._l12_2a,i=3*C._l01_a*(C._l01_a+C._l12_a);L=(L*t-C._x0*C._l12_2a+C._x2*C._l01_2a)/i,M=(M*t-C._y0*C._l12_2a+C._y2*C._l01_2a)/i}if(C._l23_a>C4){var o=2*C._l23_2a+3*C._l23_a*C._l12_a+C._l12_2a,A=3*C._l23_a*(C._l23_a+C._l12_a);r=(r*o+C._x1*C._l23_2a-H*C._l12_2a)/A,e=(e*o+C._y1*C._l23_2a-V*C._l12_2a)/A}C._context.bezierCurveTo(L,M,r,e,C._x2,C._y2)}function m4(C,H){this._context=C,this._alpha=H}function l4(C,H){this._context=C,this._alpha=H}function x4(C,H){this._context=C,this._alpha=H}function l8(C){this._context=C}function H4(C){return C<0?-1:1}function V4(C,H,V){var L=C._x1-C._x0,M=H-C._x1,r=(C._y1-C._y0)/(L||M<0&&-0),e=(V-C._y1)/(M||L<0&&-0),t=(r*M+e*L)/(L+M);return(H4(r)+H4(e))*Math.min(Math.abs(r),Math.abs(e),.5*Math.abs(t))||0}function L4(C,H){var V=C._x1-C._x0;return V?(3*(C._y1-C._y0)/V-H)/2:H}function C3(C,H,V){var L=C._x0,M=C._y0,r=C._x1,e=C._y1,t=(r-L)/3;C._context.bezierCurveTo(L+t,M+t*H,r-t,e-t*V,r,e)}function V3(C){this._context=C}function x8(C){this._context=new v4(C)}function v4(C){this._context=C}function v8(C){this._context=C}function M4(C){var H,V=C.length-1,L,M=new Array(V),r=new Array(V),e=new Array(V);for(M[0]=0,r[0]=2,e[0]=C[0]+2*C[1],H=1;H<V-1;++H)M[H]=1,r[H]=4,e[H]=4*C[H]+2*C[H+1];for(M[V-1]=2,r[V-1]=7,e[V-1]=8*C[V-1]+C[V],H=1;H<V;++H)L=M[H]/r[H-1],r[H]-=L,e[H]-=L*e[H-1];for(M[V-1]=e[V-1]/r[V-1],H=V-2;H>=0;--H)M[H]=(e[H]-M[H+1])/r[H];for(r[V-1]=(C[V]+M[V-1])/2,H=0;H<V-1;++H)r[H]=2*C[H+1]-M[H+1];return[M,r]}function s8(C,H){this._context=C,this._t=H}var a8,H3,D1,C4,M5,uV,r4,ZV,cV,SV,n8,hV,d4,fV,gV,OV,yV,kV,d8,wV,bV,_V,TV,PV,BV,RV,FV,s4=x(()=>{J7();a8=Math.cos,H3=Math.sin,D1=Math.sqrt,C4=1e-12,M5=Math.PI,uV=M5/2,r4=2*M5;ZV=Array.prototype.slice;i4.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._point=0},lineEnd:function(){(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;default:this._context.lineTo(C,H);break}}};cV=A8(L3);n4.prototype={areaStart:function(){this._curve.areaStart()},areaEnd:function(){this._curve.areaEnd()},lineStart:function(){this._curve.lineStart()},lineEnd:function(){this._curve.lineEnd()},point:function(C,H){this._curve.point(H*Math.sin(C),H*-Math.cos(C))}};SV=D1(3),n8=D1(1/3),hV=n8*2,d4=H3(M5/10)/H3(7*M5/10),fV=H3(r4/10)*d4,gV=-a8(r4/10)*d4,OV=D1(3),yV=D1(3),kV=D1(3)/2,d8=1/D1(12),wV=(d8/2+1)*3;M3.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._y0=this._y1=NaN,this._point=0},lineEnd:function(){switch(this._point){case 3:r5(this,this._x1,this._y1);case 2:this._context.lineTo(this._x1,this._y1);break}(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;break;case 2:this._point=3,this._context.lineTo((5*this._x0+this._x1)/6,(5*this._y0+this._y1)/6);default:r5(this,C,H);break}this._x0=this._x1,this._x1=C,this._y0=this._y1,this._y1=H}};p8.prototype={areaStart:t1,areaEnd:t1,lineStart:function(){this._x0=this._x1=this._x2=this._x3=this._x4=this._y0=this._y1=this._y2=this._y3=this._y4=NaN,this._point=0},lineEnd:function(){switch(this._point){case 1:{this._context.moveTo(this._x2,this._y2),this._context.closePath();break}case 2:{this._context.moveTo((this._x2+2*this._x3)/3,(this._y2+2*this._y3)/3),this._context.lineTo((this._x3+2*this._x2)/3,(this._y3+2*this._y2)/3),this._context.closePath();break}case 3:{this.point(this._x2,this._y2),this.point(this._x3,this._y3),this.point(this._x4,this._y4);break}}},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._x2=C,this._y2=H;break;case 1:this._point=2,this._x3=C,this._y3=H;break;case 2:this._point=3,this._x4=C,this._y4=H,this._context.moveTo((this._x0+4*this._x1+C)/6,(this._y0+4*this._y1+H)/6);break;default:r5(this,C,H);break}this._x0=this._x1,this._x1=C,this._y0=this._y1,this._y1=H}};m8.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._y0=this._y1=NaN,this._point=0},lineEnd:function(){(this._line||this._line!==0&&this._point===3)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1;break;case 1:this._point=2;break;case 2:this._point=3;var V=(this._x0+4*this._x1+C)/6,L=(this._y0+4*this._y1+H)/6;this._line?this._context.lineTo(V,L):this._context.moveTo(V,L);break;case 3:this._point=4;default:r5(this,C,H);break}this._x0=this._x1,this._x1=C,this._y0=this._y1,this._y1=H}};p4.prototype={lineStart:function(){this._x=[],this._y=[],this._basis.lineStart()},lineEnd:function(){var C=this._x,H=this._y,V=C.length-1;if(V>0)for(var L=C[0],M=H[0],r=C[V]-L,e=H[V]-M,t=-1,i;++t<=V;)i=t/V,this._basis.point(this._beta*C[t]+(1-this._beta)*(L+i*r),this._beta*H[t]+(1-this._beta)*(M+i*e));this._x=this._y=null,this._basis.lineEnd()},point:function(C,H){this._x.push(+C),this._y.push(+H)}};bV=(function C(H){function V(L){return H===1?new M3(L):new p4(L,H)}return V.beta=function(L){return C(+L)},V})(.85);r3.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._x2=this._y0=this._y1=this._y2=NaN,this._point=0},lineEnd:function(){switch(this._point){case 2:this._context.lineTo(this._x2,this._y2);break;case 3:e5(this,this._x1,this._y1);break}(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2,this._x1=C,this._y1=H;break;case 2:this._point=3;default:e5(this,C,H);break}this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};_V=(function C(H){function V(L){return new r3(L,H)}return V.tension=function(L){return C(+L)},V})(0);e3.prototype={areaStart:t1,areaEnd:t1,lineStart:function(){this._x0=this._x1=this._x2=this._x3=this._x4=this._x5=this._y0=this._y1=this._y2=this._y3=this._y4=this._y5=NaN,this._point=0},lineEnd:function(){switch(this._point){case 1:{this._context.moveTo(this._x3,this._y3),this._context.closePath();break}case 2:{this._context.lineTo(this._x3,this._y3),this._context.closePath();break}case 3:{this.point(this._x3,this._y3),this.point(this._x4,this._y4),this.point(this._x5,this._y5);break}}},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._x3=C,this._y3=H;break;case 1:this._point=2,this._context.moveTo(this._x4=C,this._y4=H);break;case 2:this._point=3,this._x5=C,this._y5=H;break;default:e5(this,C,H);break}this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};TV=(function C(H){function V(L){return new e3(L,H)}return V.tension=function(L){return C(+L)},V})(0);t3.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._x2=this._y0=this._y1=this._y2=NaN,this._point=0},lineEnd:function(){(this._line||this._line!==0&&this._point===3)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1;break;case 1:this._point=2;break;case 2:this._point=3,this._line?this._context.lineTo(this._x2,this._y2):this._context.moveTo(this._x2,this._y2);break;case 3:this._point=4;default:e5(this,C,H);break}this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};PV=(function C(H){function V(L){return new t3(L,H)}return V.tension=function(L){return C(+L)},V})(0);m4.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._x2=this._y0=this._y1=this._y2=NaN,this._l01_a=this._l12_a=this._l23_a=this._l01_2a=this._l12_2a=this._l23_2a=this._point=0},lineEnd:function(){switch(this._point){case 2:this._context.lineTo(this._x2,this._y2);break;case 3:this.point(this._x2,this._y2);break}(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){if(C=+C,H=+H,this._point){var V=this._x2-C,L=this._y2-H;this._l23_a=Math.sqrt(this._l23_2a=Math.pow(V*V+L*L,this._alpha))}switch(this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;break;case 2:this._point=3;default:i3(this,C,H);break}this._l01_a=this._l12_a,this._l12_a=this._l23_a,this._l01_2a=this._l12_2a,this._l12_2a=this._l23_2a,this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};BV=(function C(H){function V(L){return H?new m4(L,H):new r3(L,0)}return V.alpha=function(L){return C(+L)},V})(.5);l4.prototype={areaStart:t1,areaEnd:t1,lineStart:function(){this._x0=this._x1=this._x2=this._x3=this._x4=this._x5=this._y0=this._y1=this._y2=this._y3=this._y4=this._y5=NaN,this._l01_a=this._l12_a=this._l23_a=this._l01_2a=this._l12_2a=this._l23_2a=this._point=0},lineEnd:function(){switch(this._point){case 1:{this._context.moveTo(this._x3,this._y3),this._context.closePath();break}case 2:{this._context.lineTo(this._x3,this._y3),this._context.closePath();break}case 3:{this.point(this._x3,this._y3),this.point(this._x4,this._y4),this.point(this._x5,this._y5);break}}},point:function(C,H){if(C=+C,H=+H,this._point){var V=this._x2-C,L=this._y2-H;this._l23_a=Math.sqrt(this._l23_2a=Math.pow(V*V+L*L,this._alpha))}switch(this._point){case 0:this._point=1,this._x3=C,this._y3=H;break;case 1:this._point=2,this._context.moveTo(this._x4=C,this._y4=H);break;case 2:this._point=3,this._x5=C,this._y5=H;break;default:i3(this,C,H);break}this._l01_a=this._l12_a,this._l12_a=this._l23_a,this._l01_2a=this._l12_2a,this._l12_2a=this._l23_2a,this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};RV=(function C(H){function V(L){return H?new l4(L,H):new e3(L,0)}return V.alpha=function(L){return C(+L)},V})(.5);x4.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._x2=this._y0=this._y1=this._y2=NaN,this._l01_a=this._l12_a=this._l23_a=this._l01_2a=this._l12_2a=this._l23_2a=this._point=0},lineEnd:function(){(this._line||this._line!==0&&this._point===3)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){if(C=+C,H=+H,this._point){var V=this._x2-C,L=this._y2-H;this._l23_a=Math.sqrt(this._l23_2a=Math.pow(V*V+L*L,this._alpha))}switch(this._point){case 0:this._point=1;break;case 1:this._point=2;break;case 2:this._point=3,this._line?this._context.lineTo(this._x2,this._y2):this._context.moveTo(this._x2,this._y2);break;case 3:this._point=4;default:i3(this,C,H);break}this._l01_a=this._l12_a,this._l12_a=this._l23_a,this._l01_2a=this._l12_2a,this._l12_2a=this._l23_2a,this._x0=this._x1,this._x1=this._x2,this._x2=C,this._y0=this._y1,this._y1=this._y2,this._y2=H}};FV=(function C(H){function V(L){return H?new x4(L,H):new t3(L,0)}return V.alpha=function(L){return C(+L)},V})(.5);l8.prototype={areaStart:t1,areaEnd:t1,lineStart:function(){this._point=0},lineEnd:function(){this._point&&this._context.closePath()},point:function(C,H){C=+C,H=+H,this._point?this._context.lineTo(C,H):(this._point=1,this._context.moveTo(C,H))}};V3.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x0=this._x1=this._y0=this._y1=this._t0=NaN,this._point=0},lineEnd:function(){switch(this._point){case 2:this._context.lineTo(this._x1,this._y1);break;case 3:C3(this,this._t0,L4(this,this._t0));break}(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line=1-this._line},point:function(C,H){var V=NaN;if(C=+C,H=+H,!(C===this._x1&&H===this._y1)){switch(this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;break;case 2:this._point=3,C3(this,L4(this,V=V4(this,C,H)),V);break;default:C3(this,this._t0,V=V4(this,C,H));break}this._x0=this._x1,this._x1=C,this._y0=this._y1,this._y1=H,this._t0=V}}};(x8.prototype=Object.create(V3.prototype)).point=function(C,H){V3.prototype.point.call(this,H,C)};v4.prototype={moveTo:function(C,H){this._context.moveTo(H,C)},closePath:function(){this._context.closePath()},lineTo:function(C,H){this._context.lineTo(H,C)},bezierCurveTo:function(C,H,V,L,M,r){this._context.bezierCurveTo(H,C,L,V,r,M)}};v8.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x=[],this._y=[]},lineEnd:function(){var C=this._x,H=this._y,V=C.length;if(V)if(this._line?this._context.lineTo(C[0],H[0]):this._context.moveTo(C[0],H[0]),V===2)this._context.lineTo(C[1],H[1]);else for(var L=M4(C),M=M4(H),r=0,e=1;e<V;++r,++e)this._context.bezierCurveTo(L[0][r],M[0][r],L[1][r],M[1][r],C[e],H[e]);(this._line||this._line!==0&&V===1)&&this._context.closePath(),this._line=1-this._line,this._x=this._y=null},point:function(C,H){this._x.push(+C),this._y.push(+H)}};s8.prototype={areaStart:function(){this._line=0},areaEnd:function(){this._line=NaN},lineStart:function(){this._x=this._y=NaN,this._point=0},lineEnd:function(){0<this._t&&this._t<1&&this._point===2&&this._context.lineTo(this._x,this._y),(this._line||this._line!==0&&this._point===1)&&this._context.closePath(),this._line>=0&&(this._t=1-this._t,this._line=1-this._line)},point:function(C,H){switch(C=+C,H=+H,this._point){case 0:this._point=1,this._line?this._context.lineTo(C,H):this._context.moveTo(C,H);break;case 1:this._point=2;default:{if(this._t<=0)this._context.lineTo(this._x,H),this._context.lineTo(C,H);else{var V=this._x*(1-this._t)+C*this._t;this._context.lineTo(V,this._y),this._context.lineTo(V,H)}break}}this._x=C,this._y=H}}});function A3(C){return C.curve?o3:u4}function c4(C,H,V,L){return H.flatMap(M=>[[C.x(M.start),V(L(M))],[C.x(M.end),V(L(M))]])}function d2(C,H,V,L,M){return H.map(r=>{let e=c4(C,r,V,L);return T`<g class=${M}>
      <path class="fill" d=${A4().y0(V(0))(e)??""} />
      <path class="line" d=${n2()(e)??""} />
    </g>`})}function S4(C){let[H,V]=[Math.min(0,...C),Math.max(0,...C)];return $1([H,V>H?V:1],[a3-1,14])}function h4(C,H,V,L){return V.map(M=>T`
      <line class="rule" x2=${C.width} y1=${H(M)} y2=${H(M)} />
      <text x=${C.width-2} y=${H(M)-3}>${L(M)}</text>`)}function f4(C,H){let V=r=>r.price??0,L=S4(C.cells.map(V)),M=r=>C.stretches(e=>e.price!==null&&e.estimated===r);return T`
    ${d2(C,M(!1),L,V,"price")}
    ${d2(C,M(!0),L,V,"price estimated")}
    ${h4(C,L,L.ticks(2).filter(Boolean),r=>H.number(r,3))}`}function g4(C,H,V){let L=d=>d.limit_kw===void 0?H.limit_kw:d.limit_kw,M=S4(C.cells.flatMap(d=>[d.grid_kw,d.pv_kw,L(d)??0])),r=C.stretches(()=>!0),e=C.stretches(d=>d.pv_kw>0),t=C.stretches(d=>d.grid_kw>(L(d)??1/0)),i=C.stretches(d=>L(d)!==null),o=i.at(-1)?.at(-1),A=o&&L(o),a=d=>d>0&&(A==null||Math.abs(M(d)-M(A))>14),n=d=>T`<path class="rule" fill="none" d=${n2()(c4(C,d,M,l=>L(l)))??""} />`;return T`
    ${d2(C,r,M,d=>d.grid_kw,"grid")}
    ${d2(C,e,M,d=>d.pv_kw,"solar")}
    ${d2(C,t,M,d=>d.grid_kw,"over")}
    ${h4(C,M,M.ticks(2).filter(a),d=>V.power(d))}
    <g class="limit">
      ${i.map(n)}
      ${o&&A!=null?T`<text x=${Math.min(C.x(o.end),C.width)-2} y=${M(A)-3}>${V.text("limit")} ${V.power(A)}</text>`:m}
    </g>`}function O4(C,H,V,L,M,r){if(V<=Math.max(C.start,H)||H>=C.end)return m;let e=Math.max(C.x(V)-C.x(H),u8);return T`<rect class=${r} x=${C.x(H)} y=${L} width=${e} height=${M} rx="3" />`}function Z8(C,H,V){let L=s=>s.filter(S=>S.end<=C.end).map(S=>[S.end,H.values[S.index]??NaN]),M=H.now===null?[]:[[C.now,H.now]],r=[...L(C.cells.filter(s=>s.end<=C.now)),...M],e=[...M,...L(C.cells.filter(s=>s.end>C.now))],i=[...[...r,...e].map(([,s])=>s).filter(Number.isFinite),...H.band??[0,100]],o=$1([Math.min(...i),Math.max(...i)],[o3-Z4-4,2]),A=n2(([s])=>C.x(s),([,s])=>o(s)).defined(([,s])=>Number.isFinite(s)),[a,n]=H.band??[0,100],d=C.stretches(s=>H.banded?.[s.index]??!H.band).map(s=>O4(C,s[0].start,s.at(-1).end,o(n),o(a)-o(n),`band ${H.unit}`)),l=e.findLast(([,s])=>Number.isFinite(s)),v=!H.band&&l&&l[0]>C.now&&C.x(l[0])<C.width-40&&l,c=C.cells.findLast(s=>H.banded?.[s.index])?.end;return T`${d}
    <path class="curve seen" d=${A(r)??""} />
    <path class="curve" d=${A(e)??""} />
    ${M.map(([s,S])=>T`<circle class="dot" cx=${C.x(s)} cy=${o(S)} r="3" />`)}
    ${v?T`<text class="start" x=${C.x(v[0])+4} y=${o(v[1])+8}>${V.reading("pct",v[1])}</text>`:m}
    ${c&&C.x(c)>60?T`<text x=${C.x(c)-3} y=${o(a)+(o(a)<o3-22?10:-3)}>${V.band(a,n)}</text>`:m}`}function y4(C,H,V){let L=H.curve?Z4:u4,M=A3(H)-L,r=(A,a,n)=>O4(C,A,a,M,L,n),e=H.runs.map(({start:A,end:a,planned:n,expected:d})=>n?r(Math.max(A,C.now),a??C.end,d?"run expected":"run planned"):r(A,a??C.now,"run seen")),t=(A,a)=>C.stretches(n=>A*(H.power_kw[n.index]??0)>0).map(n=>r(n[0].start,n.at(-1).end,a)),i=H.stores?[t(1,"run filling"),t(-1,"run feeding")]:m,o=H.deadline!==null&&H.deadline<C.end?C.x(H.deadline):null;return T`
    ${r(C.start,C.end,"lane")}
    ${H.curve?Z8(C,H.curve,V):m}
    ${i} ${e}
    ${H.override?r(C.now,H.override.until,`held ${H.override.on?"on":"off"}`):m}
    ${o===null?m:T`<path class="deadline" d="M${o} ${M+L}V${M-3}l7 3.5l-7 3.5" />`}`}var a3,u4,o3,Z4,u8,k4=x(()=>{"use strict";I5();s4();B();a3=84,u4=16,o3=60,Z4=8,u8=2});var c8,S8,h8,K,N1=x(()=>{"use strict";B();c8=E`
  :host {
    display: block;
    --accent: var(--primary-color);
    --price: var(--primary-color);
    --grid: var(--energy-grid-consumption-color, #488fc2);
    --solar: var(--energy-solar-color, #ff9800);
    --faint: color-mix(in srgb, var(--primary-text-color) 6%, transparent);
    --surface: var(--ha-card-background, var(--card-background-color));
  }
  ha-card {
    height: 100%;
  }
  .content {
    container-type: inline-size;
    padding: 16px;
  }
  .empty {
    margin: 16px 0;
    text-align: center;
    color: var(--secondary-text-color);
  }
  a {
    color: var(--primary-color);
  }
  button {
    font: inherit;
    color: inherit;
    border: 0;
    background: none;
    cursor: pointer;
  }
  :focus-visible {
    outline: 2px solid var(--primary-color);
    outline-offset: 1px;
  }
  .icon {
    flex: none;
    width: 20px;
    height: 20px;
    fill: currentColor;
  }

  .summary {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 4px 12px;
    margin: 0 0 12px;
  }
  dt,
  small {
    font-size: 12px;
    color: var(--secondary-text-color);
  }
  dd {
    margin: 0;
    font-size: 20px;
    line-height: 28px;
    white-space: nowrap;
  }
  .plan_saves dd {
    font-weight: 500;
    color: color-mix(in srgb, var(--success-color) 80%, var(--primary-text-color));
  }
  .alert {
    display: flex;
    gap: 8px;
    margin: 0 0 12px;
    padding: 8px 12px;
    border-radius: 8px;
    background: color-mix(in srgb, var(--warning-color) 14%, transparent);
    overflow-wrap: anywhere;
  }
  .alert .icon {
    color: var(--warning-color);
  }

  .row {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }
  .row.load,
  .row.site {
    padding-bottom: 6px;
  }
  .label {
    display: flex;
    align-items: center;
    gap: 10px;
    min-width: 0;
    padding: 4px 0;
    text-align: start;
    border-radius: 8px;
  }
  .site .label {
    justify-content: space-between;
  }
  .name {
    font-weight: 500;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .keys {
    display: flex;
    flex-wrap: wrap;
    gap: 0 12px;
  }
  .key,
  .why,
  .reading,
  .sums {
    font-size: 12px;
    line-height: 16px;
    color: var(--secondary-text-color);
  }
  .key::before {
    content: "";
    display: inline-block;
    width: 12px;
    margin-inline-end: 5px;
    vertical-align: middle;
    border-top: 2px solid var(--accent);
  }
  .key.estimated::before {
    border-top-style: dotted;
  }

  @container (min-width: 640px) {
    .summary {
      display: flex;
      column-gap: 48px;
    }
    .row {
      grid-template-columns: clamp(240px, 36%, 380px) minmax(0, 1fr);
      column-gap: 16px;
    }
    .row.load,
    .row.site {
      padding: 0;
      border-top: 1px solid var(--divider-color);
    }
    .label {
      padding: 8px 0;
    }
    .site .label {
      flex-direction: column;
      align-items: start;
      justify-content: center;
      gap: 2px;
    }
    .row .track {
      grid-column: 2;
    }
    .row:not(.scale) .track {
      padding: 6px 0;
    }
  }
`,S8=E`
  .load {
    --accent: var(--teal-color, #009688);
  }
  [data-kind="room"],
  [data-kind="water_heater"] {
    --accent: var(--deep-orange-color, #ff6f22);
  }
  [data-kind="ev"],
  [data-kind="battery"] {
    --accent: var(--green-color, #4caf50);
  }
  [data-kind="interruptible"] {
    --accent: var(--blue-color, #2196f3);
  }
  [data-status="at_risk"],
  [data-status="fault"],
  .shortfall {
    --flag: var(--error-color);
  }
  [data-status="overridden"] {
    --flag: var(--warning-color);
  }
  [data-status="manual"] {
    --flag: var(--secondary-text-color);
  }
  .avatar {
    display: grid;
    flex: none;
    place-items: center;
    width: 36px;
    height: 36px;
    border-radius: 50%;
    color: var(--secondary-text-color);
    background: var(--faint);
  }
  [data-running] .avatar {
    color: var(--accent);
    background: color-mix(in srgb, var(--accent) 20%, transparent);
  }
  .words {
    display: grid;
    flex: 1;
    min-width: 0;
  }
  .heading {
    display: flex;
    align-items: baseline;
    gap: 8px;
    min-width: 0;
    line-height: 20px;
  }
  button.label:hover .name {
    text-decoration: underline;
  }
  .reading {
    margin-inline-start: auto;
    white-space: nowrap;
  }
  .why {
    overflow-wrap: anywhere;
  }
  [data-status="at_risk"] .why,
  [data-status="fault"] .why,
  .why.shortfall {
    color: color-mix(in srgb, var(--flag) 75%, var(--primary-text-color));
  }
  .badge {
    padding: 0 8px;
    border-radius: 9px;
    font-size: 11px;
    font-weight: 500;
    line-height: 18px;
    white-space: nowrap;
    color: color-mix(in srgb, var(--flag) 55%, var(--primary-text-color));
    background: color-mix(in srgb, var(--flag) 20%, transparent);
  }
  .controls {
    display: flex;
    grid-column: 1 / -1;
    flex-wrap: wrap;
    align-items: center;
    gap: 8px;
    padding: 8px 0 12px;
  }
  .chip {
    display: inline-flex;
    align-items: center;
    gap: 6px;
    height: 36px;
    padding: 0 14px 0 10px;
    border-radius: 18px;
    font-weight: 500;
    background: var(--faint);
  }
  label.chip {
    padding-inline: 14px 10px;
  }
  .chip .icon {
    color: var(--primary-color);
  }
  button.chip:hover,
  .chip[aria-pressed="true"] {
    background: color-mix(in srgb, var(--primary-color) 20%, transparent);
  }
  .chip[aria-disabled="true"] {
    opacity: 0.4;
    cursor: default;
  }
  .segments {
    display: inline-flex;
    border-radius: 18px;
    background: var(--faint);
  }
  .segments button {
    height: 36px;
    padding: 0 16px;
    border-radius: 18px;
    font-weight: 500;
  }
  .segments [aria-pressed="true"] {
    color: var(--text-primary-color);
    background: var(--primary-color);
  }
  .footnote {
    display: flex;
    flex: 100%;
    flex-wrap: wrap;
    gap: 4px 16px;
    margin: 0;
    font-size: 12px;
    color: var(--secondary-text-color);
  }
  .away {
    padding: 12px 0 0;
    border-top: 1px solid var(--divider-color);
  }
  .away label.chip {
    flex-wrap: wrap;
    height: auto;
    max-width: 100%;
    padding-block: 6px;
  }
  form {
    display: contents;
  }
  form:not(.edited) button {
    display: none;
  }
  select,
  input {
    font: inherit;
    color: inherit;
    border: 0;
    background: none;
    cursor: pointer;
  }
  option {
    color: var(--primary-text-color);
    background: var(--card-background-color);
  }
  .label > .icon {
    color: var(--secondary-text-color);
    transition: rotate 0.15s;
  }
  [aria-expanded="true"] > .icon {
    rotate: 180deg;
  }
  text.start {
    text-anchor: start;
  }
  .sums {
    display: flex;
    gap: 16px;
    margin-inline-start: auto;
  }
  b {
    font-weight: 500;
    color: var(--primary-text-color);
  }
`,h8=E`
  /* Time runs to the right in every language, as in Home Assistant's own charts. */
  .track {
    position: relative;
    display: flex;
    align-items: center;
    direction: ltr;
    touch-action: pan-y;
  }
  .track > svg {
    position: relative;
    width: 100%;
    overflow: visible;
  }
  .scale .track {
    height: 22px;
    font-size: 11px;
    color: var(--secondary-text-color);
  }
  .scale span {
    position: absolute;
    translate: -50% 0;
    white-space: nowrap;
  }
  .scale .day,
  .scale .present {
    font-weight: 700;
    color: var(--primary-text-color);
  }
  i {
    position: absolute;
    inset-block: 0;
    pointer-events: none;
  }
  .tick {
    border-left: 1px solid var(--faint);
  }
  .now {
    border-left: 1px solid var(--primary-text-color);
    opacity: 0.7;
  }
  .cursor {
    min-width: 2px;
    background: var(--primary-text-color);
    opacity: 0.15;
  }

  .price,
  .estimated {
    --accent: var(--price);
  }
  .grid {
    --accent: var(--grid);
  }
  .solar {
    --accent: var(--solar);
  }
  .over {
    --accent: var(--error-color);
  }
  .fill {
    fill: var(--accent);
    opacity: 0.2;
  }
  .line,
  .curve {
    fill: none;
    stroke: var(--accent);
    stroke-width: 1.5;
    stroke-linejoin: round;
  }
  .estimated .fill {
    opacity: 0.07;
  }
  .estimated .line {
    stroke-dasharray: 2 3;
  }
  .rule {
    stroke: var(--divider-color);
  }
  .limit .rule {
    stroke: var(--error-color);
    stroke-dasharray: 5 4;
  }
  text {
    font-size: 10px;
    text-anchor: end;
    fill: var(--secondary-text-color);
    stroke: var(--surface);
    stroke-width: 3;
    stroke-linejoin: round;
    paint-order: stroke;
  }
  .lane {
    fill: var(--faint);
  }
  .run,
  .dot {
    fill: var(--accent);
  }
  .run.seen {
    fill: color-mix(in srgb, var(--accent) 45%, var(--secondary-text-color));
  }
  .run.expected {
    fill: none;
    stroke: var(--accent);
    stroke-dasharray: 3 2;
  }
  .run.feeding {
    fill: var(--energy-grid-return-color, #8353d1);
  }
  .run.filling {
    opacity: 0.6;
  }
  [data-kind="battery"] .run:is(.planned, .seen) {
    fill: none;
    stroke: var(--secondary-text-color);
  }
  .held {
    fill: none;
    stroke: var(--warning-color);
    stroke-width: 2;
  }
  .held.off {
    fill: color-mix(in srgb, var(--warning-color) 18%, transparent);
    stroke-width: 1;
    stroke-dasharray: 3 2;
  }
  .band {
    fill: var(--accent);
    opacity: 0.13;
  }
  .band.pct {
    opacity: 0.07;
  }
  .curve.seen {
    stroke: var(--secondary-text-color);
  }
  .deadline {
    fill: var(--secondary-text-color);
    stroke: var(--secondary-text-color);
  }
  [data-status="at_risk"] .deadline {
    fill: var(--flag);
    stroke: var(--flag);
  }

  .tooltip {
    position: absolute;
    z-index: 2;
    box-sizing: border-box;
    width: max-content;
    max-width: min(260px, 100%);
    padding: 8px 12px;
    border: 1px solid var(--divider-color);
    border-radius: 8px;
    font-size: 12px;
    line-height: 18px;
    pointer-events: none;
    background: var(--card-background-color);
    box-shadow: 0 2px 8px rgb(0 0 0 / 20%);
  }
  .tooltip.above {
    bottom: calc(100% + 4px);
  }
  .tooltip.below {
    top: calc(100% + 4px);
  }
  .tooltip div {
    display: flex;
    justify-content: space-between;
    gap: 16px;
  }
  .tooltip span {
    color: var(--secondary-text-color);
  }
  .tooltip p {
    margin: 4px 0 0;
    padding-top: 4px;
    border-top: 1px solid var(--divider-color);
    overflow-wrap: anywhere;
  }
`,K=[c8,S8,h8]});function w4(C,H,V,L){let M=[],r=`${L.time(C.start,V)} \u2013 ${L.time(C.end)}`,e=C.end<=V,t=H?.runs.findLast(({start:A,end:a})=>A<C.end&&(a??V)>C.start+15);if(H){let[A,a]=[H.power_kw[C.index],H.curve],n=H.stores&&A&&(A>0?"charging":"discharging"),d=A?L.power(Math.abs(A)):L.text("off");t?.expected||M.push([L.text(n||(e?"was":"planned")),d]);let l=a?.values[C.index];if(a&&l!=null){let v=L.text(a.unit==="c"?"temperature":"level");M.push([v,L.reading(a.unit,l)])}a?.band&&a.banded?.[C.index]&&M.push([L.text("band"),L.band(...a.band)])}if(C.price!==null){let A=L.text(C.estimated?"estimated":"price");M.push([A,`${L.price(C.price)} ${L.priceUnit}`])}if(!H)return M.push([L.text("grid"),L.power(C.grid_kw)]),C.pv_kw&&M.push([L.text("solar"),L.power(C.pv_kw)]),{heading:r,lines:M};let i=!e&&!H.runs.some(({start:A,planned:a})=>a&&A<C.end),o=t?.why??(i?H.why:void 0);return{heading:r,lines:M,reason:o&&L.why(o,V)}}function b4({heading:C,lines:H,reason:V}){return[C,...H.map(L=>L.join(" ")),V].filter(Boolean).join(", ")}var _4=x(()=>{"use strict"});function T4(C,H,V,L,M){let r=H.cellAt(L?.at??H.now),e=L?.row===C.id,t=r?H.cells.indexOf(r):0,i=r&&e?w4(r,C.load,H.now,V):void 0,o=l=>M(l&&{row:C.id,at:l.start}),A=l=>{let v=l.currentTarget.getBoundingClientRect().left;o(H.cellAt(H.x.invert(l.clientX-v)))},a=l=>{let v=f8[l.key];l.key==="Escape"&&M(),v!==void 0&&(l.preventDefault(),o(H.cells[Math.min(Math.max(t+v,0),H.cells.length-1)]))},[n,d]=r?[H.x(r.start),H.x(r.end)]:[0,0];return p`<div
    class="track"
    role="slider"
    tabindex="0"
    aria-label=${V.text("timeline",{name:C.name})}
    aria-valuemin="0"
    aria-valuemax=${H.cells.length-1}
    aria-valuenow=${e?t:0}
    aria-valuetext=${i?b4(i):m}
    @pointerdown=${A}
    @pointermove=${A}
    @pointerleave=${l=>l.pointerType==="mouse"&&M()}
    @pointercancel=${()=>M()}
    @focus=${()=>e||o(r)}
    @blur=${()=>e&&M()}
    @keydown=${a}
  >
    ${H.ticks.map(l=>p`<i class="tick" style="left:${H.x(l)}px"></i>`)}
    <svg height=${C.height} aria-hidden="true">${C.drawing}</svg>
    <i class="now" style="left:${H.x(H.now)}px"></i>
    ${L?p`<i class="cursor" style="left:${n}px;width:${d-n}px"></i>`:m}
    ${i?g8(i,n/H.width,!!C.load):m}
  </div>`}function g8({heading:C,lines:H,reason:V},L,M){let r=`left:${100*L}%;translate:${-100*L}% 0`;return p`<div class="tooltip ${M?"above":"below"}" role="tooltip" style=${r}>
    <b>${C}</b>
    ${H.map(([e,t])=>p`<div><span>${e}</span>${t}</div>`)}
    ${V?p`<p>${V}</p>`:m}
  </div>`}var f8,P4=x(()=>{"use strict";B();_4();f8={ArrowLeft:-1,ArrowRight:1,PageDown:-4,PageUp:4,Home:-1/0,End:1/0}});var $4={};U1($4,{SlotwiseCard:()=>j});function B4(C,H){let V=C.x(C.now),L=Math.max(V,t5),M=r=>r>t5&&r<C.width-t5&&Math.abs(r-L)>2.5*t5;return p`${C.ticks.filter(r=>M(C.x(r))).map(r=>p`<span class=${H.minuteOfDay(r)?"":"day"} style="left:${C.x(r)}px"
            >${H.tick(r)}</span
          >`)}<span class="present" style="left:${L}px">${H.text("now")}</span>`}function R4(){}function F4(C){let H;return(...V)=>(H?.[0].every((L,M)=>L===V[M])||(H=[V,C(...V)]),H[1])}var O8,t5,j,n3=x(()=>{"use strict";B();g1();h5();M0();i0();a7();$7();N7();U7();Q7();j7();e1();k4();N1();P4();O8=10,t5=16,j=class extends P{constructor(){super(...arguments);this.config={type:""};this.width=0;this.feed=new V5(this);this.format=F4((...V)=>new L5(...V));this.axis=F4((V,L,M,r,e)=>{let t={back:M.past_hours??a2.past_hours,ahead:M.hours??a2.hours};return new j2(V.slots,L,t,r||1,e)});this.resizes=new ResizeObserver(([V])=>{requestAnimationFrame(()=>this.width=Math.floor(V?.contentRect.width??0))});this.measure=V=>{this.resizes.disconnect(),V&&this.resizes.observe(V)};this.commands={now:()=>this.feed.exactNow,call:(...V)=>this.hass.callService(...V).then(R4,R4),showDetails:V=>{let L={detail:{entityId:V},bubbles:!0,composed:!0};this.dispatchEvent(new CustomEvent("hass-more-info",L))}}}static{this.styles=K}static{this.getConfigForm=D7}static{this.getStubConfig=()=>({})}setConfig(V){E7(V),this.config=V}getCardSize(){return 5+(this.feed.plan?.order.length??3)}getGridOptions(){return{columns:"full",min_columns:9}}requestUpdate(...V){let[L,M]=V;L==="hass"&&(this.feed?.follow(),M?.locale===this.hass?.locale&&M?.config===this.hass?.config)||super.requestUpdate(...V)}willUpdate(V){V.has("config")&&(this.cursor=void 0)}render(){let{plan:V,texts:L,error:M}=this.feed,r=this.config.title;if(!this.hass||!V||!L)return p`<ha-card .header=${r}></ha-card>`;let e=this.format(this.hass.locale,this.hass.config,L),t=this.config.loads,i=V.order.map(o=>V.loads[o]).filter(o=>!t?.length||t.includes(o.device_id));return p`<ha-card .header=${r}>
      <div class="content">
        ${V.site?this.renderPlan(V.site,i,e):p`<p class="empty">${M??e.text(V.state)}</p>`}
      </div>
    </ha-card>`}renderPlan(V,L,M){let r=this.axis(V,this.feed.now,this.config,this.width,M);return p`
      ${z7(V,r,M)} ${q7(V,L,M)}
      <div class="row scale">
        <div class="track" ${V0(this.measure)}>${B4(r,M)}</div>
      </div>
      ${this.renderSite(V,r,M)}
      ${e0(L,e=>e.device_id,(e,t)=>p`
          ${t>0&&t%O8===0&&L.length-t>2?p`<div class="row scale"><div class="track">${B4(r,M)}</div></div>`:m}
          ${this.renderLoad(e,r,M)}
        `)}
      ${L.length?K7(V,M,this.commands):this.renderNoLoads(M)}
    `}renderSite(V,L,M){let r=A=>p`<span class="key ${A}">${M.text(A)}</span>`,e=(A,a,n)=>{let d=M.text(A),l=J1([L],n);return p`<div class="row site">
        <div class="label"><span class="name">${d}</span><span class="keys">${a}</span></div>
        ${this.renderTrack({id:A,name:d,height:a3,drawing:l},L,M)}
      </div>`},t=L.cells.some(A=>A.price!==null),i=p`<span class="key price"
        >${t?M.priceUnit:M.text("no_prices")}</span
      >
      ${t&&L.cells.some(A=>A.estimated)?r("estimated"):m}`,o=[r("grid"),L.cells.some(A=>A.pv_kw)?r("solar"):m];return p`
      ${this.config.hide_price?m:e("price",i,()=>f4(L,M))}
      ${this.config.hide_power?m:e("power",o,()=>g4(L,V,M))}
    `}renderLoad(V,L,M){let{device_id:r,name:e,curve:t,status:i}=V,o=this.opened===r,A=["at_risk","fault","overridden","manual"].includes(i),a=J1([L,V],()=>y4(L,V,M));return p`<div
      class="row load"
      data-kind=${V.kind}
      data-status=${i}
      ?data-running=${V.running}
    >
      <button
        class="label"
        aria-expanded=${o}
        @click=${()=>this.opened=o?void 0:r}
      >
        <span class="avatar">${C5(V.kind)}</span>
        <span class="words">
          <span class="heading">
            <span class="name">${e}</span>
            ${A?p`<span class="badge">${M.status(i)}</span>`:m}
            ${t&&t.now!==null?p`<span class="reading">${M.reading(t.unit,t.now)}</span>`:m}
          </span>
          <span class="why">${M.why(V.why,L.now)}</span>
          ${V.shortfall?p`<span class="why shortfall">${M.why(V.shortfall,L.now)}</span>`:m}
        </span>
        ${B7}
      </button>
      ${this.renderTrack({id:r,name:e,load:V,height:A3(V),drawing:a},L,M)}
      ${o?F7(V,M,this.commands):m}
    </div>`}renderTrack(V,L,M){return T4(V,L,M,this.cursor,r=>{(r?.row!==this.cursor?.row||r?.at!==this.cursor?.at)&&(this.cursor=r)})}renderNoLoads(V){let L=p`<a href="/slotwise">${V.text("add_load")}</a>`;return p`<p class="empty">
      ${V.text("no_loads")} ${this.hass?.user?.is_admin?L:m}
    </p>`}};Z([y({attribute:!1})],j.prototype,"hass",2),Z([h()],j.prototype,"config",2),Z([h()],j.prototype,"width",2),Z([h()],j.prototype,"cursor",2),Z([h()],j.prototype,"opened",2)});function E4(){return document.querySelector("home-assistant")}function c1(){return E4().hass}async function D4(){let C=()=>customElements.get("ha-form")&&customElements.get("ha-markdown");if(C())return;if(await E4().shadowRoot.querySelector("home-assistant-main").shadowRoot.querySelector("partial-panel-resolver").routerOptions.routes.config.load(),await document.createElement("ha-panel-config").routerOptions.routes.automation.load(),!C())throw new Error("The form elements did not load")}var d3=x(()=>{"use strict"});var p3,N4,W4,i5,I4,p2=x(()=>{"use strict";B();p3=E`
  h2,
  h3 {
    margin: 0;
    font-size: 18px;
    font-weight: 500;
  }
  h3 {
    font-size: 14px;
    color: var(--secondary-text-color);
  }
  header {
    display: flex;
    align-items: center;
    gap: 16px;
  }
`,N4=E`
  ${p3}
  :host {
    min-height: 100vh;
    background: var(--primary-background-color);
  }
  header {
    position: sticky;
    top: 0;
    z-index: 3;
    box-sizing: border-box;
    height: var(--header-height, 56px);
    padding: 0 16px;
    border-bottom: 1px solid var(--divider-color);
    color: var(--app-header-text-color);
    background: var(--app-header-background-color);
  }
  header :is(a, button) {
    display: flex;
    padding: 8px;
    color: inherit;
  }
  header .icon {
    width: 24px;
    height: 24px;
  }
  h1 {
    flex: 1;
    margin: 0;
    font-size: 20px;
    font-weight: 400;
  }
  main {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 16px;
    max-width: 1500px;
    margin: auto;
    padding: 16px;
  }
  ha-card {
    height: auto;
  }
  .adder {
    padding: 16px 16px 4px;
  }
  .adder .chip {
    height: auto;
    min-height: 36px;
    overflow-wrap: anywhere;
  }
  .adder p {
    margin: 4px 0;
    color: var(--secondary-text-color);
  }
  @media (max-width: 600px) {
    main {
      gap: 8px;
      padding: 8px;
    }
  }
`,W4=E`
  ${p3}
  .scrim {
    position: fixed;
    inset: 0;
    z-index: 6;
    background: rgb(0 0 0 / 40%);
  }
  dialog[open] {
    position: fixed;
    inset: 24px 0 auto;
    z-index: 7;
    display: flex;
    flex-direction: column;
    width: 580px;
    max-height: calc(100dvh - 48px);
    padding: 0;
    border: 0;
    border-radius: 24px;
    color: var(--primary-text-color);
    background: var(--card-background-color);
  }
  header,
  footer {
    padding: 16px 24px;
  }
  header button {
    display: flex;
    padding: 4px 0;
  }
  .alert {
    margin: 0 24px 12px;
    background: color-mix(in srgb, var(--error-color) 16%, transparent);
  }
  .body {
    flex: 1;
    padding: 0 24px;
    overflow-y: auto;
  }
  ha-markdown {
    margin-bottom: 16px;
  }
  footer {
    display: flex;
    flex-flow: row-reverse wrap;
    gap: 8px;
  }
  footer .chip {
    height: 40px;
    padding: 0 20px;
    border-radius: 20px;
  }
  footer button.main,
  footer button.main:hover {
    color: var(--text-primary-color);
    background: var(--primary-color);
  }
  @media (max-width: 620px) {
    dialog[open] {
      inset: 0;
      width: 100%;
      height: 100%;
      max-height: none;
      border-radius: 0;
    }
  }
`,i5=E`
  ${p3}
  :host {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr));
    gap: inherit;
  }
  ha-card {
    padding: 16px;
  }
  header {
    justify-content: space-between;
    min-height: 36px;
    margin-bottom: 12px;
  }
  .bars {
    display: flex;
    gap: 2px;
    height: 110px;
  }
  .bars button {
    position: relative;
    flex: 1;
    padding: 0;
  }
  .bars button:is(:hover, [aria-pressed="true"]) {
    background: var(--faint);
  }
  .bars i {
    inset: auto 0;
    max-width: 48px;
    min-height: 1px;
    margin: auto;
    border-radius: 2px;
    background: var(--success-color);
  }
  .bars .loss {
    background: var(--error-color);
  }
  .ends {
    display: flex;
    justify-content: space-between;
    font-size: 11px;
    color: var(--secondary-text-color);
  }
  table {
    width: 100%;
    margin: 8px 0;
    border-collapse: collapse;
  }
  th,
  td {
    padding: 5px 0 5px 12px;
    font-weight: 400;
    text-align: end;
    white-space: nowrap;
  }
  th[scope="row"] {
    padding-inline-start: 0;
    text-align: start;
    white-space: normal;
    overflow-wrap: break-word;
  }
  thead :is(th, td) {
    font-weight: 500;
  }
  tbody tr {
    border-top: 1px solid var(--divider-color);
  }
  .hours {
    width: 45%;
  }
  .strip {
    display: flex;
    height: 7px;
    margin: 2px 0;
    direction: ltr;
    background: var(--faint);
  }
  .strip i {
    position: static;
    flex: 1;
    background: var(--accent);
  }
  .strip.planned i {
    background: var(--secondary-text-color);
  }
  @media (max-width: 480px) {
    .hours .ends {
      display: none;
    }
  }
`,I4=E`
  :host {
    grid-template-columns: minmax(0, 1fr);
    width: 100%;
    max-width: 900px;
    margin: auto;
  }
  p,
  ul,
  .lacking {
    color: var(--secondary-text-color);
  }
  .lacking {
    text-align: start;
  }
  .error {
    color: var(--error-color);
  }
  summary {
    padding: 8px 0;
    cursor: pointer;
  }
  .fields {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 8px;
    margin: 8px 0;
  }
  .fields label.chip {
    flex-wrap: wrap;
    box-sizing: border-box;
    height: auto;
    min-height: 36px;
    max-width: 100%;
  }
  form:not(.edited) button {
    display: inline-flex;
  }
  input {
    width: 5em;
    border-bottom: 1px solid var(--secondary-text-color);
    cursor: text;
  }
  select {
    max-width: 14em;
  }
  progress {
    flex: 1;
    accent-color: var(--primary-color);
  }
  .scrolls {
    margin-bottom: 12px;
    overflow-x: auto;
  }
  th[scope="col"] {
    white-space: normal;
  }
  th[scope="row"] {
    white-space: nowrap;
  }
  tfoot tr {
    border-top: 2px solid var(--divider-color);
  }
  tfoot :is(th, td),
  .saving {
    font-weight: 500;
  }
  ul {
    margin: 8px 0 0;
    padding-inline-start: 20px;
  }
`});var z4={};U1(z4,{FlowDialog:()=>H1});function U4(C,H){let V=L=>L.schema?U4(L.schema,H):H[L.name]??L.description?.suggested_value??L.default;return Object.fromEntries(C.map(L=>[L.name,V(L)]))}function G4(C,H){let V=C.map(({name:L,schema:M})=>[L,M?G4(M,H[L]??{}):H[L]]);return Object.fromEntries(V.filter(([,L])=>L!=null&&L!==""))}function Q4(C,H){let V=C.querySelector(H);return V||[...C.querySelectorAll("*")].flatMap(M=>M.shadowRoot??[]).map(M=>Q4(M,H)).find(Boolean)}var o5,y8,k8,w8,b8,H1,q4=x(()=>{"use strict";r1();B();g1();Q5();e1();N1();d3();p2();o5="config/config_entries/subentries/flow",y8="/config/integrations/integration/slotwise",k8=["ha-selector-text","ha-selector-number"],w8=50,b8=100;H1=class extends P{constructor(){super(...arguments);this.values={};this.busy=!0;this.localize=()=>"";this.known={}}static{this.styles=[K,W4]}async firstUpdated(){let V=c1();this.known=this.start.answers;try{await D4()}catch{location.assign(y8);return}await Promise.all([V.loadFragmentTranslation("config"),...["services","title"].map(L=>V.loadBackendTranslation(L))]),await V.loadBackendTranslation("common","slotwise"),await V.loadBackendTranslation("selector","slotwise"),this.localize=await V.loadBackendTranslation("config_subentries","slotwise"),this.dialog.show(),await this.send(o5,{handler:[this.start.entryId,this.start.kind]}),this.step?.step_id==="device"&&Object.keys(this.known).length&&await this.submit()}async send(V,L){this.busy=!0,this.failure=void 0;try{let M=await c1().callApi("POST",V,L);this.step=M,this.values=U4(M.data_schema??[],this.known),M.step_id!=="device"&&(this.known={}),M.type==="create_entry"&&this.close()}catch(M){let{body:r,message:e}=M,t=Object.entries(r?.errors??{}).map(([i,o])=>`${this.text(`step.${this.step?.step_id}.data.${i}`)} ${o}`);this.failure=t.join(" ")||`${r?.message??e??M}`}this.busy=!1,await this.updateComplete,this.dialog.querySelector(".body")?.scrollTo(0,0),await this.focusFirstField()}async focusFirstField(){let V=this.step;if(V?.data_schema?.[0]?.name!=="name"||this.failure||V.errors?.base)return this.dialog.querySelector(".main")?.focus();for(let L=0;L<w8&&V===this.step;L++){let M=Q4(this.dialog,"input[name=name]:enabled");if(M)return M.focus();await new Promise(r=>setTimeout(r,b8))}}async submit(){let{data_schema:V=[],flow_id:L}=this.step,M=G4(V,this.values);if(V.some(({name:r,required:e})=>e&&!(r in M))){this.failure=this.text("","common.card_fill_in"),this.dialog.querySelector(".body")?.scrollTo(0,0);return}await this.send(`${o5}/${L}`,M)}close(){let V=this.step;(V?.type==="form"||V?.type==="menu")&&c1().callApi("DELETE",`${o5}/${V.flow_id}`).catch(()=>{}),this.dispatchEvent(new Event("closed"))}text(V,L=`config_subentries.${this.start.kind}.${V}`){return this.localize(`component.slotwise.${L}`,this.step?.description_placeholders??{})}render(){let V=this.step,L=`step.${V?.step_id}`,M=V?.errors?.base,r=this.failure??(M&&this.text(`error.${M}`)),e=this.text(V?.reason?`abort.${V.reason}`:`${L}.description`),t=o=>{let A=o.composedPath().map(n=>n.localName),a=A[0]==="input"&&A.some(n=>k8.includes(n));o.key==="Escape"&&this.close(),o.key==="Enter"&&a&&!this.busy&&this.submit()},i=o=>p`<span
        tabindex="0"
        @focus=${()=>this.dialog.querySelector(o)?.focus()}
      ></span>`;return p`<div class="scrim"></div>
      <dialog aria-modal="true" aria-labelledby="title" @keydown=${t}>
        ${i("footer button:last-of-type")}
        <header>
          <button aria-label=${this.localize("ui.common.close")} @click=${this.close}>
            ${w(Y2)}
          </button>
          <h2 id="title">${this.text(`${L}.title`)||this.text("entry_type")}</h2>
        </header>
        ${r?p`<p class="alert" role="alert">${r}</p>`:m}
        <div class="body">
          ${e?p`<ha-markdown breaks .content=${e}></ha-markdown>`:m}
          ${V?.type==="form"?J2(V,this.renderForm(V,L)):m}
        </div>
        <footer>${this.renderButtons(L)}</footer>
        ${i("header button")}
      </dialog>`}renderForm(V,L){let M=Object.fromEntries(Object.entries(V.errors??{}).slice(1,2)),r=(e,t,i,o=[])=>{if(e.schema)return this.text(`${L}.sections.${e.name}.${i}`);let A=o[0]?`.sections.${o[0]}`:"";return this.text(`${L}${A}.${t}.${e.name}`)};return p`<ha-form
      .hass=${c1()}
      .data=${this.values}
      .schema=${V.data_schema}
      .error=${M}
      .disabled=${this.busy}
      .computeLabel=${(e,t,i)=>r(e,"data","name",i?.path)}
      .computeHelper=${(e,t)=>r(e,"data_description","description",t?.path)}
      .computeError=${e=>this.text(`error.${e}`)}
      .localizeValue=${e=>this.localize(`component.slotwise.selector.${e}`)}
      @value-changed=${e=>this.values=e.detail.value}
    ></ha-form>`}renderButtons(V){let L=(e,t,i)=>p`<button class="chip ${i?"main":""}" ?disabled=${this.busy} @click=${t}>
        ${e}
      </button>`,M=this.step;if(M?.type==="form")return L(this.localize("ui.common.next"),()=>this.submit(),!0);let r=e=>this.send(`${o5}/${M.flow_id}`,{next_step_id:e});return(M?.menu_options??[]).map((e,t)=>L(this.text(`${V}.menu_options.${e}`),()=>r(e),t===0))}};Z([y({attribute:!1})],H1.prototype,"start",2),Z([h()],H1.prototype,"step",2),Z([h()],H1.prototype,"values",2),Z([h()],H1.prototype,"busy",2),Z([h()],H1.prototype,"failure",2),Z([I3("dialog")],H1.prototype,"dialog",2)});var j4={};U1(j4,{Money:()=>I});var _8,T8,P8,K4,I,X4=x(()=>{"use strict";B();g1();N1();p2();_8=864e5,T8=3e5,P8={day:{count:30,days:1},month:{count:12,days:31}},K4=C=>C.reduce((H,V)=>H+V,0),I=class extends P{constructor(){super(...arguments);this.loads=[];this.period="day";this.statistics={};this.review=null;this.fetchedAt=0}static{this.styles=[K,i5]}willUpdate(V){(V.has("period")||Date.now()-this.fetchedAt>T8)&&this.fetch()}async fetch(){let V=this.period,{count:L,days:M}=P8[V],r=[this.site,...this.loads].map(t=>t.entities.savings);this.fetchedAt=Date.now();let e=await this.hass.callWS({type:"recorder/statistics_during_period",start_time:new Date(Date.now()-(L-1)*M*_8).toISOString(),statistic_ids:r.filter(Boolean),period:V,types:["change"]}).catch(()=>({}));V===this.period&&(this.statistics=e),this.review=await this.hass.callWS({type:"slotwise/yesterday"}).catch(()=>null)}render(){let V=this.format,L=r=>{this.period=r,this.chosen=void 0},M=r=>p`<button aria-pressed=${this.period===r} @click=${()=>L(r)}>
        ${V.text(`by_${r}`)}
      </button>`;return p`<ha-card class="savings">
        <header>
          <h2>${V.text("savings")}</h2>
          <span class="segments">${M("day")}${M("month")}</span>
        </header>
        ${this.renderSavings()}
      </ha-card>
      <ha-card class="yesterday">
        <header><h2>${V.text("yesterday")}</h2></header>
        ${this.review?this.renderReview(this.review):p`<p class="empty">${V.text("no_yesterday")}</p>`}
      </ha-card>`}renderSavings(){let V=this.format,L=this.statistics[this.site.entities.savings??""]??[];if(!L.length)return p`<p class="empty">${V.text("no_savings")}</p>`;let M=L.map(n=>n.change??0),r=Math.min(0,...M),e=Math.max(0,...M)-r||1,t=n=>V.date(n/1e3,this.period==="day"?"dayOfMonth":"month"),i=({start:n},d)=>{let l=M[d],v=`${t(n)}: ${V.money(l)}`,c=100*(Math.min(l,0)-r)/e;return p`<button
        title=${v}
        aria-label=${v}
        aria-pressed=${this.chosen===n}
        @click=${()=>this.chosen=this.chosen===n?void 0:n}
      >
        <i
          class=${l<0?"loss":""}
          style="bottom:${c}%;height:${100*Math.abs(l)/e}%"
        ></i>
      </button>`},o=n=>K4((this.statistics[n??""]??[]).filter(d=>this.chosen===void 0||d.start===this.chosen).map(d=>d.change??0)),A=(n,d)=>p`<tr>
        <th scope="row">${n}</th>
        <td>${V.money(o(d))}</td>
      </tr>`,a=[...new Set([t(L[0].start),t(L.at(-1).start)])];return p`<div class="bars">${L.map(i)}</div>
      <div class="ends">${a.map(n=>p`<span>${n}</span>`)}</div>
      <table>
        <thead>
          ${A(this.chosen?t(this.chosen):a.join(" \u2013 "),this.site.entities.savings)}
        </thead>
        <tbody>
          ${this.loads.map(n=>A(n.name,n.entities.savings))}
        </tbody>
      </table>`}renderReview(V){let L=this.format,M=e=>`${L.number(K4(e.filter(t=>t>0)))} kWh`,r=({name:e,kind:t,planned_kwh:i,actual_kwh:o})=>{let A=Math.max(...i,...o,.01),a=(n,d)=>p`<div class="strip ${d}">
          ${n.map(l=>p`<i style="opacity:${Math.max(l,0)/A}"></i>`)}
        </div>`;return p`<tr class="load" data-kind=${t}>
        <th scope="row">${e}</th>
        <td class="hours" aria-hidden="true">
          ${a(i,"planned")}${a(o,"actual")}
        </td>
        <td>${M(i)}</td>
        <td>${M(o)}</td>
      </tr>`};return p`<table>
        <thead>
          <tr>
            <td></td>
            <td class="hours">
              <div class="ends">
                ${["00:00","12:00","23:59"].map(e=>p`<span>${L.clock(e)}</span>`)}
              </div>
            </td>
            <th scope="col">${L.text("planned")}</th>
            <th scope="col">${L.text("happened")}</th>
          </tr>
        </thead>
        <tbody>
          ${V.loads.map(r)}
          <tr>
            <th scope="row">${L.text("bill")}</th>
            <td></td>
            <td>${L.money(V.planned_bill)}</td>
            <td>${L.money(V.actual_bill)}</td>
          </tr>
        </tbody>
      </table>
      <p class="footnote">${L.text("yesterday_hint")}</p>`}};Z([y({attribute:!1})],I.prototype,"hass",2),Z([y({attribute:!1})],I.prototype,"site",2),Z([y({attribute:!1})],I.prototype,"loads",2),Z([y({attribute:!1})],I.prototype,"format",2),Z([h()],I.prototype,"period",2),Z([h()],I.prototype,"statistics",2),Z([h()],I.prototype,"review",2),Z([h()],I.prototype,"chosen",2)});var a5,A5,Y4=x(()=>{a5=class{constructor(H){this.G=H}disconnect(){this.G=void 0}reconnect(H){this.G=H}deref(){return this.G}},A5=class{constructor(){this.Y=void 0,this.Z=void 0}get(){return this.Y}pause(){this.Y??=new Promise(H=>this.Z=H)}resume(){this.Z?.(),this.Y=this.Z=void 0}}});var J4,C9,m3,H9,V9=x(()=>{U();C2();f5();Y4();V1();J4=C=>!Y3(C)&&typeof C.then=="function",C9=1073741823,m3=class extends y1{constructor(){super(...arguments),this._$Cwt=C9,this._$Cbt=[],this._$CK=new a5(this),this._$CX=new A5}render(...H){return H.find(V=>!J4(V))??k}update(H,V){let L=this._$Cbt,M=L.length;this._$Cbt=V;let r=this._$CK,e=this._$CX;this.isConnected||this.disconnected();for(let t=0;t<V.length&&!(t>this._$Cwt);t++){let i=V[t];if(!J4(i))return this._$Cwt=t,i;t<M&&i===L[t]||(this._$Cwt=C9,M=0,Promise.resolve(i).then(async o=>{for(;e.get();)await e.get();let A=r.deref();if(A!==void 0){let a=A._$Cbt.indexOf(i);a>-1&&a<A._$Cwt&&(A._$Cwt=a,A.setValue(o))}}))}return k}disconnected(){this._$CK.disconnect(),this._$CX.pause()}reconnected(){this._$CK.reconnect(this),this._$CX.resume()}},H9=D(m3)});var L9=x(()=>{V9()});function r9(){clearInterval(n5)}function e9(){let C=0;clearInterval(n5),n5=window.setInterval(()=>{if(location.pathname.split("/")[1]!==M9)return clearInterval(n5);let{connected:H,config:V,panels:L}=c1();C=H&&V.state==="RUNNING"&&L[M9]&&!document.hidden?C+1:0,C===R8&&location.reload()},B8)}var M9,B8,R8,n5,t9=x(()=>{"use strict";d3();M9="slotwise",B8=2e3,R8=3});var i9={};U1(i9,{SlotwisePanel:()=>W1});var F8,$8,E8,D8,W1,o9=x(()=>{"use strict";r1();B();g1();h5();L9();n3();o2();e1();N1();t9();p2();F8="/config/integrations/integration/slotwise",$8="/slotwise",E8="/slotwise/replay",D8=["ev","room","water_heater","cycle","interruptible","battery"],W1=class extends j{constructor(){super(...arguments);this.narrow=!1}static{this.styles=[K,N4]}connectedCallback(){super.connectedCallback(),r9()}disconnectedCallback(){super.disconnectedCallback(),e9()}render(){let{plan:V,texts:L}=this.feed,M=this.hass&&L&&this.format(this.hass.locale,this.hass.config,L),r=this.hass?.user?.is_admin,e=M&&V?.site,t=V?.order.map(n=>V.loads[n])??[],i=e&&r?this.renderAdder(e,V,M):m,o=r&&M&&this.route?.path==="/replay",A=(n,d,l)=>r&&M?p`<a href=${n} title=${M.text(d)}>${w(l)}</a>`:m,a=()=>p`${t.length?m:i} ${super.render()}
      ${e&&t.length?p`<slotwise-money .hass=${this.hass} .site=${e} .loads=${t} .format=${M}></slotwise-money>`:m}
      ${t.length?i:m}`;return p`
      <header>
        ${this.narrow?p`<button aria-label=${this.hass?.localize("ui.sidebar.sidebar_toggle")??""} @click=${this.toggleMenu}>${w(S7)}</button>`:m}
        ${o?A($8,"replay_back",n7):m}
        <h1>Slotwise</h1>
        ${o?m:A(E8,"replay",v7)}
        ${A(F8,"settings",l7)}
      </header>
      <main>
        ${o?p`<slotwise-replay .hass=${this.hass} .format=${M}></slotwise-replay>`:a()}
      </main>
      ${this.adding?p`<slotwise-flow .start=${this.adding} @closed=${this.onClosed}></slotwise-flow>`:m}
    `}renderNoLoads(V){return this.hass?.user?.is_admin?m:p`<p class="empty">${V.text("no_loads")} ${V.text("ask_admin")}</p>`}renderAdder(V,L,M){let r=(A,a={})=>this.adding={entryId:V.entry_id,kind:A,answers:a},e=({kind:A,name:a,answers:n})=>p`<button class="chip" @click=${()=>r(A,n)}>
        ${C5(A)}${a}
      </button>`,t=async()=>{let A=await this.hass.callWS({type:"slotwise/suggestions"});return A.length?p`<h3>${M.text("suggested")}</h3>
        <div class="controls suggestions">${A.map(e)}</div>`:m},i=L.order.length,o=[...D8,...i>1?["circuit"]:[],...i?["limit"]:[],"tariff"];return p`<ha-card class="adder">
      <h2>${M.text(i?"add_load":"first_load")}</h2>
      ${i?m:p`<p>${M.text("first_load_hint")}</p>`}
      <div class="controls">
        ${o.map(A=>q(f7,M.text(`add_${A}`),()=>r(A)))}
      </div>
      ${J1([i,M],()=>H9(t().catch(()=>m)))}
    </ha-card>`}async onClosed(){this.adding=void 0,await this.updateComplete,this.renderRoot.querySelector(".adder button")?.focus({preventScroll:!0})}toggleMenu(){this.dispatchEvent(new CustomEvent("hass-toggle-menu",{bubbles:!0,composed:!0}))}};Z([y({type:Boolean})],W1.prototype,"narrow",2),Z([y({attribute:!1})],W1.prototype,"route",2),Z([h()],W1.prototype,"adding",2)});var n9={};U1(n9,{Replay:()=>i1});var a9,N8,A9,W8,i1,d9=x(()=>{"use strict";r1();B();g1();o2();e1();N1();p2();a9=700,N8=["bill","planned_bill","saving"],A9=["other_bill","other_planned_bill"],W8=/(\/| per )[kM]?Wh$/i,i1=class extends P{constructor(){super(...arguments);this.progress=null;this.result=null;this.error=""}static{this.styles=[K,i5,I4]}connectedCallback(){super.connectedCallback(),this.look()}disconnectedCallback(){super.disconnectedCallback(),clearTimeout(this.timer)}async look(V=!1){let L=await this.hass.callWS({type:"slotwise/replay",cancel:V}).catch(()=>{});L&&(this.progress=L.progress,this.result=L.result),clearTimeout(this.timer),this.progress!==null&&this.isConnected&&(this.timer=window.setTimeout(()=>{this.look()},a9))}async start(V){if(V.preventDefault(),this.progress!==null)return;let L=[...new FormData(V.target)].filter(([,M])=>M);this.error="",this.progress=0,this.result=null,this.timer=window.setTimeout(()=>{this.look()},a9),await this.hass.callWS({type:"call_service",domain:"slotwise",service:"replay",service_data:Object.fromEntries(L),return_response:!0}).catch(M=>this.explain(M)),await this.look()}async explain(V){let L=V.translation_key;if(L==="replay_cancelled"||!V.message)return;let M=await this.hass.loadBackendTranslation("exceptions","slotwise"),r=`component.slotwise.exceptions.${L}.message`;this.error=M(r,V.translation_placeholders)||V.message}render(){return p`<ha-card>
        <h2>${this.text("")}</h2>
        <p>${this.text("intro")}</p>
        ${this.renderForm()}
        ${this.error?p`<p class="error" role="alert">${this.error}</p>`:m}
      </ha-card>
      ${this.result&&!this.error?this.renderResult(this.result):m}`}text(V,L){return this.format.text(V?`replay_${V}`:"replay",L)}unit(V){return{tax_pct:"%",battery_kwh:"kWh",battery_kw:"kW"}[V]??this.format.priceUnit}renderForm(){let V=(e,t=-1e5,i=1e5)=>p`<label class="chip">
        ${this.text(`field_${e}`)}
        <input name=${e} type="number" step="any" min=${t} max=${i} />${this.unit(e)}
      </label>`,L=Object.values(this.hass.states).filter(({attributes:e})=>e.state_class&&W8.test(e.unit_of_measurement??"")),M=({entity_id:e,attributes:t})=>p`<option value=${e}>${t.friendly_name??e}</option>`,r=p`${q(Y2,this.text("cancel"),()=>this.look(!0))}
      <progress aria-label=${this.text("")} .value=${this.progress??0}></progress>`;return p`<form @submit=${this.start}>
        <details>
          <summary>${this.text("if_tariff")}</summary>
          <div class="fields">
            ${V("price")}
            <label class="chip">
              ${this.text("field_price_entity")}
              <select name="price_entity">
                <option value="">–</option>
                ${L.map(M)}
              </select>
            </label>
            ${V("surcharge")} ${V("tax_pct",0,100)} ${V("export_price")}
          </div>
        </details>
        <details>
          <summary>${this.text("if_battery")}</summary>
          <div class="fields">
            ${V("battery_kwh",0,1e3)} ${V("battery_kw",.1,1e3)}
          </div>
        </details>
        <div class="fields">
          <label class="chip">
            ${this.text("field_days")}
            <input name="days" type="number" min="1" max="366" value="365" required />
          </label>
          <button class="chip" aria-disabled=${this.progress!==null}>
            ${w(h7)}${this.text("start")}
          </button>
        </div>
      </form>
      ${this.progress===null?m:p`<div class="fields">${r}</div>`}`}monthName(V){return this.format.date(Date.parse(`${V}-15`)/1e3,"month")}renderTable(V,L){let M=this.format,r=i=>L.map(o=>p`<td class=${o}>${M.money(i[o]??0)}</td>`),e=p`<td class="lacking" colspan=${L.length}>
      ${this.text("no_data")}
    </td>`,t=(i,o,A)=>p`<tr>
        <th scope="row">${i}</th>
        <td>${M.number(o)}</td>
        ${o?r(A):e}
      </tr>`;return p`<div class="scrolls" tabindex="0">
      <table>
        <thead>
          <tr>
            <td></td>
            <th scope="col">${this.text("field_days")}</th>
            ${L.map(i=>p`<th scope="col">${this.text(i)}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${V.months.map(i=>t(this.monthName(i.month),i.hours/24,i))}
        </tbody>
        <tfoot>
          ${t(this.text("total"),V.days,V)}
        </tfoot>
      </table>
    </div>`}renderOther(V,L){let M=(t,i)=>typeof i=="number"?`${i.toLocaleString(this.hass.language)} ${this.unit(t)}`:this.hass.states[i]?.attributes.friendly_name??i,r=Object.entries(L).map(([t,i])=>`${this.text(`field_${t}`)} ${M(t,i)}`).join(", "),e=Object.fromEntries(["bill",...A9].map(t=>[t,this.format.money(V[t]??0)]));return p`<h2 role="status">${this.text("other",{asked:r,...e})}</h2>
      ${this.renderTable(V,A9)}`}renderResult(V){let L=this.format,M={low:L.money(V.saving_low),high:L.money(V.saving_high)},r=V.assumptions.some(({key:t})=>t==="nothing_to_plan"),e=V.incomplete_months.map(t=>this.monthName(t)).join(", ");return p`<ha-card class="result">
      ${V.other?this.renderOther(V,V.other):m}
      <h2 role="status">${r?this.text("nothing_to_plan"):this.text("range",M)}</h2>
      <p>${this.text(V.confidence)} ${e&&this.text("incomplete",{months:e})}</p>
      ${this.renderTable(V,N8)}
      <h3>${this.text("assumed")}</h3>
      <ul>
        ${V.assumptions.map(({key:t,names:i})=>p`<li>${this.text(t,{names:i.join(", ")})}</li>`)}
      </ul>
    </ha-card>`}};Z([y({attribute:!1})],i1.prototype,"hass",2),Z([y({attribute:!1})],i1.prototype,"format",2),Z([h()],i1.prototype,"progress",2),Z([h()],i1.prototype,"result",2),Z([h()],i1.prototype,"error",2)});var l3="slotwise-card";customElements.whenDefined("home-assistant").then(async()=>{let{SlotwiseCard:C}=await Promise.resolve().then(()=>(n3(),$4)),{FlowDialog:H}=await Promise.resolve().then(()=>(q4(),z4)),{Money:V}=await Promise.resolve().then(()=>(X4(),j4)),{SlotwisePanel:L}=await Promise.resolve().then(()=>(o9(),i9)),{Replay:M}=await Promise.resolve().then(()=>(d9(),n9));customElements.get(l3)||(customElements.define(l3,C),customElements.define("slotwise-flow",H),customElements.define("slotwise-money",V),customElements.define("slotwise-panel",L),customElements.define("slotwise-replay",M),(window.customCards??=[]).push({type:l3,name:"Slotwise",description:"The plan for your loads, with prices, reasons and savings.",preview:!0}))});
/*! Bundled license information:

@lit/reactive-element/css-tag.js:
  (**
   * @license
   * Copyright 2019 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

@lit/reactive-element/reactive-element.js:
lit-html/lit-html.js:
lit-element/lit-element.js:
@lit/reactive-element/decorators/custom-element.js:
@lit/reactive-element/decorators/property.js:
@lit/reactive-element/decorators/state.js:
@lit/reactive-element/decorators/event-options.js:
@lit/reactive-element/decorators/base.js:
@lit/reactive-element/decorators/query.js:
@lit/reactive-element/decorators/query-all.js:
@lit/reactive-element/decorators/query-async.js:
@lit/reactive-element/decorators/query-assigned-nodes.js:
lit-html/directive.js:
lit-html/async-directive.js:
lit-html/directives/repeat.js:
lit-html/directives/until.js:
  (**
   * @license
   * Copyright 2017 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/is-server.js:
  (**
   * @license
   * Copyright 2022 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

@lit/reactive-element/decorators/query-assigned-elements.js:
lit-html/directives/keyed.js:
lit-html/directives/private-async-helpers.js:
  (**
   * @license
   * Copyright 2021 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directives/guard.js:
  (**
   * @license
   * Copyright 2018 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directive-helpers.js:
lit-html/directives/ref.js:
  (**
   * @license
   * Copyright 2020 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)
*/
