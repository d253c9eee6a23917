(** Finite sums and products, and [update]. *)

From Coq Require Import Reals List Lia Lra FunctionalExtensionality.
From PPIGD Require Import Statements.
Open Scope R_scope.

(** * [sum] *)

Lemma sum_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> sum n f = sum n g.
Proof. induction n; intros H; simpl; [| rewrite IHn, H]; auto. Qed.

Lemma sum_le n f g : (forall i, (i < n)%nat -> f i <= g i) -> sum n f <= sum n g.
Proof. induction n; intros H; simpl; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_const n c : sum n (fun _ => c) = INR n * c.
Proof. induction n; [simpl | rewrite S_INR; simpl sum; rewrite IHn]; ring. Qed.

Lemma sum_zero n f : (forall i, (i < n)%nat -> f i = 0) -> sum n f = 0.
Proof. intros H. rewrite (sum_ext _ _ _ H), sum_const. ring. Qed.

Lemma sum_nonneg n f : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= sum n f.
Proof. intros H. rewrite <- (sum_zero n (fun _ => 0)) by auto. now apply sum_le. Qed.

Lemma sum_plus n f g : sum n (fun i => f i + g i) = sum n f + sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_minus n f g : sum n (fun i => f i - g i) = sum n f - sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale n c f : sum n (fun i => c * f i) = c * sum n f.
Proof. induction n; simpl; [| rewrite IHn]; ring. Qed.

Lemma sum_scale_right n c f : sum n (fun i => f i * c) = sum n f * c.
Proof. induction n; simpl; [| rewrite IHn]; ring. Qed.

Lemma sum_abs n f : Rabs (sum n f) <= sum n (fun i => Rabs (f i)).
Proof.
  induction n; simpl; [rewrite Rabs_R0; lra |].
  pose proof (Rabs_triang (sum n f) (f n)). lra.
Qed.

Lemma sum_last n f : sum (S n) f = sum n f + f n.
Proof. reflexivity. Qed.

Lemma sum_first n f : sum (S n) f = f O + sum n (fun i => f (S i)).
Proof. induction n; [simpl | rewrite sum_last, IHn; simpl]; ring. Qed.

Lemma sum_split n m f : sum (n + m) f = sum n f + sum m (fun i => f (n + i)%nat).
Proof. induction m; [rewrite Nat.add_0_r | rewrite Nat.add_succ_r]; simpl; lra. Qed.

Lemma sum_swap n m (f : nat -> nat -> R) :
  sum n (fun i => sum m (fun k => f i k)) = sum m (fun k => sum n (fun i => f i k)).
Proof. induction n; simpl; [now rewrite sum_zero | now rewrite sum_plus, IHn]. Qed.

Lemma sum_single n f k : (k < n)%nat -> (forall i, (i < n)%nat -> i <> k -> f i = 0) -> sum n f = f k.
Proof.
  induction n; intros Hk H; [lia |]. simpl. destruct (Nat.eq_dec k n) as [-> | Hne].
  - rewrite sum_zero; [ring |]. intros; apply H; lia.
  - rewrite IHn, (H n); auto; try lia. ring.
Qed.

Lemma term_le_sum n f k : (k < n)%nat -> (forall i, (i < n)%nat -> 0 <= f i) -> f k <= sum n f.
Proof.
  induction n; intros Hk H; [lia |]. simpl. destruct (Nat.eq_dec k n) as [-> | Hne].
  - assert (0 <= sum n f) by (apply sum_nonneg; auto). lra.
  - assert (f k <= sum n f) by (apply IHn; auto; lia). assert (0 <= f n) by auto. lra.
Qed.

(** * [product] *)

Lemma product_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> product n f = product n g.
Proof. induction n; intros H; simpl; [| rewrite IHn, H]; auto. Qed.

Lemma product_const n c : product n (fun _ => c) = c ^ n.
Proof. induction n; simpl; [| rewrite IHn]; ring. Qed.

Lemma product_mult n f g : product n (fun i => f i * g i) = product n f * product n g.
Proof. induction n; simpl; [| rewrite IHn]; ring. Qed.

Lemma product_div n f g : product n (fun i => f i / g i) = product n f / product n g.
Proof. unfold Rdiv. induction n; simpl; [field | rewrite IHn, Rinv_mult; ring]. Qed.

Lemma product_last n f : product (S n) f = product n f * f n.
Proof. reflexivity. Qed.

Lemma product_first n f : product (S n) f = f O * product n (fun i => f (S i)).
Proof. induction n; [simpl | rewrite product_last, IHn; simpl]; ring. Qed.

Lemma product_zero n f k : (k < n)%nat -> f k = 0 -> product n f = 0.
Proof.
  induction n; intros Hk H; [lia |]. simpl.
  destruct (Nat.eq_dec k n) as [<- | Hne]; [rewrite H | rewrite IHn by (auto; lia)]; ring.
Qed.

Lemma product_nonzero n f : (forall i, (i < n)%nat -> f i <> 0) -> product n f <> 0.
Proof. induction n; intros H; simpl; [lra | apply Rmult_integral_contrapositive; split; auto]. Qed.

(** * [update] *)

Lemma update_same {A} (x : nat -> A) j t : update x j t j = t.
Proof. unfold update. now rewrite Nat.eqb_refl. Qed.

Lemma update_other {A} (x : nat -> A) j t k : k <> j -> update x j t k = x k.
Proof. intros H. unfold update. now destruct (Nat.eqb_spec k j). Qed.

Lemma update_self {A} (x : nat -> A) j : update x j (x j) = x.
Proof. extensionality k. unfold update. now destruct (Nat.eqb_spec k j) as [-> |]. Qed.

Lemma update_twice {A} (x : nat -> A) j s t : update (update x j s) j t = update x j t.
Proof. extensionality k. unfold update. now destruct (Nat.eqb k j). Qed.

Lemma update_commute {A} (x : nat -> A) j k s t :
  j <> k -> update (update x j s) k t = update (update x k t) j s.
Proof.
  intros H. extensionality i. unfold update.
  destruct (Nat.eqb_spec i k), (Nat.eqb_spec i j); congruence.
Qed.
